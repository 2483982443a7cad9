#include "tools/cli/scenario_options.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/data/text.hpp"
#include "core/geo/grid.hpp"
#include "core/run/run.hpp"
#include "core/scenario/read.hpp"
#include "core/scenario/read_parts.hpp"
#include "tools/cli/shipped.hpp"

namespace spreadlab::cli {

void ScenarioOptions::add_to(Command command) {
  command.required("SCENARIO", scenario, "", "A JSON file, or a name from `spreadlab scenarios`");
  command.texts("--set", settings, "KEY=VALUE",
                "Change the scenario: beta=0.3, days=100, measures[0].from=20");
  command.text("--seed", seed, "N", "Seed for random numbers, in place of the scenario's");
  command.integer("--coarsen", coarsen, 1, 16, "Merge N x N cells into one: 1 (default), 2, 4, 8 or 16");
  command.integer("--threads", threads, 1, 1024,
                  "Threads to use (default: one a core); results do not depend on it");
}

Scenario ScenarioOptions::read() const {
  if (std::count(std::begin(kCoarsenings), std::end(kCoarsenings), coarsen) == 0) {
    throw InputError("--coarsen", fmt::format("expected 1, 2, 4, 8 or 16, but found {}", coarsen));
  }
  std::vector<std::string> overrides = settings;
  if (!seed.empty()) overrides.push_back("seed=" + seed);
  const std::filesystem::path file = find_scenario(scenario);
  return parse_scenario(read_text(file, kMaxJsonBytes), {scenario, file.parent_path(), overrides});
}

std::shared_ptr<const Map> ScenarioOptions::load_map(const Scenario& checked) const {
  std::shared_ptr<const Map> map = load_scenario_map(checked, coarsen);
  if (!map) return map;
  for (const std::string& note : map->notes) fmt::print(stderr, "Note: {}\n", note);
  return map;
}

std::vector<std::filesystem::path> ScenarioOptions::input_files(const Scenario& checked) const {
  std::vector<std::filesystem::path> files = {find_scenario(scenario)};
  if (checked.map) {
    for (const MapFileKey& key : kMapFileKeys) files.push_back(*checked.map.*key.member);
  }
  for (const Parameters* group : {&checked.parameters, &checked.grids}) {
    for (const auto& [key, value] : group->values) {
      if (value.field) files.push_back(value.field->file);
    }
  }
  return files;
}

}  // namespace spreadlab::cli
