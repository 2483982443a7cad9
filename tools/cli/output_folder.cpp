#include "tools/cli/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "core/base/error.hpp"

namespace spreadlab::cli {
namespace {

namespace fs = std::filesystem;

/// Lists what a run wrote, so that replacing it leaves none of it behind and removes nothing else.
constexpr const char* kManifest = ".spreadlab-files";
constexpr const char* kStaging = ".spreadlab-partial";

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

std::vector<std::string> files_under(const fs::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_directory()) names.push_back(entry.path().lexically_relative(folder).string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<std::string> read_manifest(const fs::path& folder) {
  std::vector<std::string> names;
  std::ifstream in(folder / kManifest);
  for (std::string name; std::getline(in, name);) {
    const bool stays_inside = !name.empty() && name[0] != '/' && name.find("..") == std::string::npos;
    if (stays_inside && is_present(folder / name)) names.push_back(name);
  }
  return names;
}

}  // namespace

OutputFile::OutputFile(fs::path path)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0) fail();
    bytes.remove_prefix(written);
  }
}

void OutputFile::close() {
  if (fsync(descriptor_) != 0 || ::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void OutputFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path_.filename().string());
}

OutputFolder::OutputFolder(OutputPlan plan) : plan_(std::move(plan)) {
  if (plan_.folder.empty()) throw InputError("--out", "the folder's name is empty");
  if (!plan_.folder.has_filename()) plan_.folder = plan_.folder.parent_path();
  const fs::path& folder = plan_.folder;
  const bool is_new = !is_present(folder);
  if (!is_new && !fs::is_directory(folder))
    throw InputError(folder.string(), "--out needs a folder, and this is a file");
  names_to_replace();
  staging_ =
      is_new ? folder.parent_path() / ("." + folder.filename().string() + kStaging) : folder / kStaging;
  claim_staging();
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (!keep_staging_) fs::remove_all(staging_, ignored);
  ::close(lock_);
}

/// The lock ends with its process, so an unlocked folder is what a killed run left behind.
void OutputFolder::claim_staging() {
  std::error_code error;
  fs::create_directories(staging_, error);
  if (error) throw InputError(plan_.folder.string(), "cannot write there: " + error.message());
  lock_ = open(staging_.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (lock_ < 0) throw InputError(staging_.string(), "this is in the way; remove it");
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    ::close(lock_);
    throw InputError(plan_.folder.string(), "another run is writing its results there");
  }
  for (const auto& entry : fs::directory_iterator(staging_)) fs::remove_all(entry.path());
}

/// With the mark of completeness first.
std::vector<std::string> OutputFolder::names_to_replace() const {
  std::vector<std::string> names;
  std::copy_if(plan_.names.rbegin(), plan_.names.rend(), std::back_inserter(names),
               [&](const std::string& name) { return is_present(plan_.folder / name); });
  for (std::string& name : read_manifest(plan_.folder)) names.push_back(std::move(name));
  for (const std::string& name : names) {
    for (const fs::path& input : plan_.inputs) {
      std::error_code ignored;
      if (!fs::equivalent(plan_.folder / name, input, ignored)) continue;
      throw InputError((plan_.folder / name).string(),
                       "the results would replace this input; choose another --out");
    }
  }
  if (names.empty() || plan_.force) return names;
  throw InputError(
      plan_.folder.string(),
      fmt::format(
          "this folder already holds {}; choose another --out, or add --force to replace the results there",
          names[0]));
}

void OutputFolder::write(const std::string& name, std::string_view bytes) const {
  fs::create_directories(path(name).parent_path());
  OutputFile file(path(name));
  file.write(bytes);
  file.close();
}

void OutputFolder::publish() {
  std::vector<std::string> files = files_under(staging_);
  std::string manifest;
  for (const std::string& name : files) manifest += name + '\n';
  write(kManifest, manifest);
  keep_staging_ = true;
  if (!is_present(plan_.folder)) return fs::rename(staging_, plan_.folder);

  try {
    for (const std::string& name : names_to_replace()) {
      const fs::path old = plan_.folder / name;
      if (!fs::is_directory(old)) fs::remove(old);
      std::error_code not_empty;
      if (fs::path(name).has_parent_path()) fs::remove(old.parent_path(), not_empty);
    }
    files.insert(files.begin(), kManifest);
    std::stable_partition(files.begin(), files.end(),
                          [&](const std::string& name) { return name != plan_.names.back(); });
    for (const std::string& name : files) {
      fs::create_directories((plan_.folder / name).parent_path());
      fs::rename(path(name), plan_.folder / name);
    }
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{}\nThe new results are in {}; move them before the next run.",
                                         error.what(), staging_.string()));
  }
  keep_staging_ = false;
}

}  // namespace spreadlab::cli
