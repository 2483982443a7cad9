#pragma once

#include <fmt/core.h>

#include <string>

#include "tests/cli/program.hpp"

namespace spreadlab::test {

/// A folder with us.json, which has flights, commuting and triggers on.
struct Travelling : Workspace {
  Travelling() {
    write("us.json", R"({"version": 1, "model": "grid-sir", "map": "us", "days": 90,
        "parameters": {"flights": 1, "commuting": 0.1}, "seeds": [{"region": "36061", "infected": 5000}],
        "measures": [{"type": "hotspot", "trigger": {"threshold": 500, "per_100k": true, "delay_days": 3}}]})");
  }

  /// Starts a command that writes to `out`, and then does `deed` to it, as $!, once totals.csv has passed a
  /// day.
  Outcome on_day(int day, const std::string& command, const std::string& deed) const {
    return shell(
        fmt::format("{} & until grep -qs '^{},' .out.spreadlab-partial/totals.csv || ! kill -0 $!; "
                    "do sleep 0.005; done; {}; wait $!",
                    command, day, deed));
  }

  /// What `diff` has to say of two folders.
  std::string differences(const std::string& a, const std::string& b) const {
    const Outcome outcome = shell(fmt::format("diff -rq {} {}", a, b));
    return outcome.out + outcome.err;
  }
};

/// A folder with the frozen checkpoints of format version 1, and their scenarios and map.
struct Frozen : Workspace {
  Frozen() {
    std::filesystem::copy("tests/cli/resume/samples/version-1", path(),
                          std::filesystem::copy_options::recursive);
    std::filesystem::copy("tests/geo/samples/version-1.slmap", path() / "map.slmap");
  }
};

/// The day that a resumed run says it went on from, or -1.
inline int resumed_day(const Outcome& outcome) {
  const std::string words = "Resuming from the checkpoint of day ";
  const size_t at = outcome.err.find(words);
  return at == std::string::npos ? -1 : std::stoi(outcome.err.substr(at + words.size()));
}

}  // namespace spreadlab::test
