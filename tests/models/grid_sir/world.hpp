#pragma once

#include <fmt/core.h>

#include <random>

#include "core/models/grid_sir/grid_sir.hpp"
#include "core/models/stored_cells.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/maps.hpp"
#include "tests/support/scenarios.hpp"

namespace spreadlab::test {

/// A grid-sir scenario with these parameters and further keys.
inline Scenario sir(const std::string& parameters, const std::string& rest = "") {
  return scenario(fmt::format(R"({{"version": 1, "model": "grid-sir", "map": "us", "days": 400,
                                  "parameters": {{{}}}{}{}}})",
                              parameters, rest.empty() ? "" : ",", rest));
}

inline Scenario seeded(Scenario scenario, const Map& map, int x, int y, double infected) {
  scenario.seeds.push_back({.infected = infected, .position = position_of_cell(map, x, y)});
  return scenario;
}

/// Lakes, a wide gulf, and from a fraction of a person to thousands in a cell; six regions in three
/// districts, with an airport at either end.
inline Map rough_map(int width, int height) {
  Map map = make_map({.width = width,
                      .height = height,
                      .cell_km = 4,
                      .people =
                          [=](int x, int y) {
                            std::mt19937 random(y * 10'000 + x);
                            const bool gulf = y > height / 2 && x > width / 3 && x < 2 * width / 3;
                            if (y == 0) return 2000.0;
                            if (gulf || random() % 8 == 0) return 0.0;
                            return 0.25 * static_cast<double>(1 << random() % 16);
                          },
                      .region = [=](int x, int) { return x * std::min(width, 6) / width; },
                      .regions_per_district = 2});
  const auto last = static_cast<uint32_t>(map.regions.size() - 1);
  map.airports = {{"WST", {2, 2}, 0}, {"EST", {4.0F * static_cast<float>(width) - 2, 2}, last}};
  map.routes = {{0, 1, 2}, {1, 0, 2}};
  return map;
}

inline std::vector<float> layer(const Simulation& simulation, std::string_view name) {
  std::vector<float> cells(static_cast<size_t>(simulation.raster_size().width) *
                           simulation.raster_size().height);
  simulation.paint(name, cells);
  return cells;
}

inline double total(const Simulation& simulation, SirColumn column) {
  return simulation.report().totals[column];
}

}  // namespace spreadlab::test
