#pragma once

#include <algorithm>
#include <sstream>
#include <string>

#include "tools/bench/process.hpp"

namespace spreadlab::bench {

/// Runs a scenario through the page's own API, in the browser that `remote` drives.
inline CommandRun run_in_browser(Remote& remote, std::string scenario, int threads) {
  std::replace(scenario.begin(), scenario.end(), '\n', ' ');
  std::istringstream answer(remote.ask(std::to_string(threads) + " " + scenario));
  CommandRun run;
  answer >> run.seconds >> run.set_up_seconds >> run.state_hash;
  return run;
}

}  // namespace spreadlab::bench
