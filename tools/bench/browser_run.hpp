#pragma once

#include <algorithm>
#include <string>

#include "tools/bench/process.hpp"

namespace spreadlab::bench {

/// Runs a scenario through the page's own API, in the browser that `remote` drives.
inline CommandRun run_in_browser(Remote& remote, std::string scenario, int threads) {
  std::replace(scenario.begin(), scenario.end(), '\n', ' ');
  const std::string answer = remote.ask(std::to_string(threads) + " " + scenario);
  return {.seconds = std::stod(answer), .state_hash = answer.substr(answer.find(' ') + 1)};
}

}  // namespace spreadlab::bench
