#pragma once

#include <numeric>
#include <string>

#include "core/models/stochastic_sei2hrd/model.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/maps.hpp"
#include "tests/support/scenarios.hpp"

namespace spreadlab::test {

using namespace sei2hrd;

/// `parameters` and `rest` are the insides of JSON objects.
inline Scenario outbreak(int days, const std::string& parameters, const std::string& rest = "",
                         const std::filesystem::path& folder = {}) {
  return scenario(R"({"version": 1, "model": "stochastic-sei2hrd", "map": "us", "days": )" +
                      std::to_string(days) + R"(, "parameters": {)" + parameters + "}" +
                      (rest.empty() ? "" : ", " + rest) + "}",
                  folder);
}

inline Scenario seeded(Scenario scenario, double infected, const std::string& region = "R0") {
  scenario.seeds.push_back({.infected = infected, .region = region});
  return scenario;
}

inline Map one_cell(double people) {
  return make_map({.width = 1, .height = 1, .people = [=](int, int) { return people; }});
}

/// Each cell is a region. With a distance of 0 they are independent repeats of one experiment.
inline Map repeats(int count, double people) {
  return make_map({.width = 50,
                   .height = count / 50,
                   .people = [=](int, int) { return people; },
                   .region = [](int x, int y) { return y * 50 + x; }});
}

inline Scenario seeded_everywhere(Scenario scenario, const Map& map, double infected) {
  for (const Region& region : map.regions)
    scenario.seeds.push_back({.infected = infected, .position = region.centre});
  return scenario;
}

/// A coast, a lake, two cities and a countryside of fractions of people, in four regions and two districts.
inline Map country() {
  const auto people = [](int x, int y) {
    if (x + y < 9 || (x / 4 == 5 && y / 4 == 4)) return 0.0;
    return 0.1 + (x * 7 + y * 3) % 5 +
           4000.0 / (1 + std::pow(std::min(std::hypot(x - 12, y - 10), std::hypot(x - 50, y - 27)), 2));
  };
  return make_map({.width = 67,
                   .height = 37,
                   .cell_km = 5,
                   .people = people,
                   .region = [](int x, int y) { return x / 34 * 2 + y / 19; },
                   .regions_per_district = 2});
}

inline double total(const Run& run, int column) { return run.report().totals[column]; }

inline double fact(const Run& run, const std::string& name) {
  for (const auto& [key, value] : run.simulation().facts()) {
    if (key == name) return value;
  }
  return NAN;
}

inline std::vector<float> painted(const Run& run, std::string_view layer) {
  std::vector<float> values(static_cast<size_t>(run.map()->grid.width) * run.map()->grid.height);
  run.simulation().paint(layer, values);
  return values;
}

inline Report last_report(const Scenario& scenario, const Map& map) {
  Trial run(scenario, map);
  run.finish();
  return run.report();
}

}  // namespace spreadlab::test
