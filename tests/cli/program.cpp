#include "tests/cli/program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <set>

#include "core/data/text.hpp"

namespace spreadlab::test {

Outcome Workspace::shell(const std::string& command) const {
  const TempFolder streams;
  const std::string line = fmt::format(
      "cd '{0}' && PATH='{1}':\"$PATH\" && ({2}) >'{3}/out' 2>'{3}/err'", path().string(),
      std::filesystem::path(SPREADLAB_PROGRAM).parent_path().string(), command, streams.path().string());
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(streams / "out"),
          read_bytes(streams / "err")};
}

std::string Workspace::read(std::string_view name) const { return read_bytes(path() / name); }

std::string Workspace::list(std::string_view folder) const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path() / folder))
    names.insert(entry.path().filename());
  return fmt::format("{}", fmt::join(names, " "));
}

std::string Workspace::hash(const std::string& results) const {
  const std::string summary = read(results + "/summary.json");
  const std::string key = R"("state_hash": ")";
  return summary.substr(summary.find(key)).substr(key.size(), 16);
}

}  // namespace spreadlab::test
