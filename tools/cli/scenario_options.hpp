#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "core/scenario/scenario.hpp"
#include "tools/cli/command.hpp"

namespace spreadlab::cli {

/// What every command that takes a scenario asks for.
struct ScenarioOptions {
  std::string scenario;
  std::vector<std::string> settings;
  std::string seed;
  int coarsen = 1;
  int threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));

  /// Declares SCENARIO, --set, --seed, --coarsen and --threads.
  void add_to(Command command);

  Scenario read() const;
  /// Also tells the user what loading had to say.
  std::shared_ptr<const Map> load_map(const Scenario& checked) const;
  /// The scenario's file and all the files that it names.
  std::vector<std::filesystem::path> input_files(const Scenario& checked) const;
};

}  // namespace spreadlab::cli
