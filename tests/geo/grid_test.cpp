#include "core/geo/grid.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/maps.hpp"

namespace spreadlab {
namespace {

Map patchy_map() {
  return test::make_map({.width = 37,
                         .height = 21,
                         .people = [](int x, int y) { return (x * 7 + y * 3) % 5 * (0.37 + x * y); },
                         .region = [](int x, int y) { return (x / 3 + y) % 7; }});
}

TEST_CASE("coarsening keeps every region's people, in the right cells") {
  const Map map = patchy_map();
  const std::vector<double> fine = people_per_cell(map.grid);
  for (const int factor : kCoarsenings) {
    const CellGrid grid = coarsened(map.grid, factor);
    REQUIRE(grid.width == (37 + factor - 1) / factor);
    CHECK(grid.cell_km == factor);
    std::vector<double> totals(map.regions.size());
    for (const CellRun& run : grid.runs) {
      for (uint32_t i = 0; i < run.length; ++i) totals[run.region] += grid.people[run.first + i];
    }
    for (size_t i = 0; i < totals.size(); ++i) CHECK(totals[i] == map.regions[i].population);
    std::vector<double> expected(static_cast<size_t>(grid.width) * grid.height);
    for (int i = 0; i < 37 * 21; ++i) expected[i / 37 / factor * grid.width + i % 37 / factor] += fine[i];
    CHECK(people_per_cell(grid) == expected);
  }
}

TEST_CASE("coarsening in two steps equals coarsening in one") {
  const CellGrid grid = patchy_map().grid;
  const CellGrid twice = coarsened(coarsened(grid, 2), 4);
  CHECK(twice.coarsen == 8);
  CHECK(twice.people == coarsened(grid, 8).people);
  CHECK(twice.row_runs == coarsened(grid, 8).row_runs);
}

TEST_CASE("a point at sea finds the nearest land within reach") {
  const Map map = test::make_map({.people = [](int x, int y) { return x >= 10 && y < 8 ? 5 : 0; },
                                  .region = [](int, int y) { return y / 4; }});
  CHECK(land_cell_near(map.grid, {12.9F, 5.1F}, 0).value_or(Cell{}).region == 1);
  CHECK_FALSE(land_cell_near(map.grid, {6.5F, 2.5F}, 3.9));
  const Cell shore = land_cell_near(map.grid, {6.5F, 2.5F}, 4.1).value_or(Cell{});
  CHECK(centre_of(map.grid, shore) == Point{10.5F, 2.5F});
  CHECK_FALSE(land_cell_near(map.grid, {-1e9F, 1e9F}, 10));
}

}  // namespace
}  // namespace spreadlab
