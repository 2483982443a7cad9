#include "core/geo/grid.hpp"
#include "core/models/stored_cells.hpp"
#include "tests/state/worlds.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;

TEST_CASE("any number of ranks comes to the bits of one process") {
  // Parts thicker than a halo, parts thinner than one, and more ranks than rows.
  const auto [width, height] = GENERATE(table<int, int>({{45, 210}, {64, 40}, {70, 3}}));
  const Map map = test::tall_map(width, height);
  for (const Scenario& scenario : test::eventful_scenarios(map)) {
    test::Trial alone(scenario, map);
    alone.finish();
    REQUIRE(alone.tally().infections > 0);
    for (const int ranks : {2, 3, 5}) {
      INFO(scenario.model->name << " on " << ranks << " ranks of " << height << " rows");
      test::on_ranks(ranks, scenario, map, [&](Run& run) {
        run.finish();
        CHECK(run.simulation().state_hash() == alone.simulation().state_hash());
        CHECK((test::everything_about(run) == test::everything_about(alone)));
      });
    }
  }
}

TEST_CASE("ranks get equal shares of the land, and store those and a halo alone") {
  const auto is_land = [](int x, int y) { return x < 16 + y / 4; };
  const Map map = test::make_map(
      {.width = 272, .height = 1000, .people = [&](int x, int y) { return is_land(x, y) ? 1.0 : 0.0; }});
  const auto all_land = static_cast<double>(map.grid.people.size());
  std::vector<double> land(4);
  std::vector<double> stored(4);
  test::ThreadRanks::run(4, [&](Ranks& ranks) {
    const CellLayout layout = land_layout(map.grid, 0, ranks);
    const Range own = layout.rows().own();
    land[ranks.rank()] = shares_before(map.grid, own.end) - shares_before(map.grid, own.begin);
    stored[ranks.rank()] = static_cast<double>(layout.size());
  });
  for (int rank = 0; rank < 4; ++rank) {
    CHECK(land[rank] == Approx(all_land / 4).margin(272));
    CHECK(stored[rank] < 1.2 * all_land / 4 + 2 * CellLayout::kHaloRows * 272);
  }
}

TEST_CASE("an error in one rank's cells is the error of one process") {
  const test::TempFolder folder;
  std::string rows;
  for (int y = 0; y < 200; ++y) rows += y == 20 ? "0,0.3,0\n" : y == 180 ? "0,0.6,0\n" : "0,0,0\n";
  folder.write("d.csv", rows);
  const Scenario scenario = test::scenario(
      R"({"version": 1, "model": "classic-grid-sir", "days": 1, "map": "us", "grids": {"dI": "d.csv"}})",
      folder.path());
  const Map map = test::make_map({.width = 3, .height = 200});
  const auto error_on = [&](int ranks) {
    return test::input_error([&] { test::on_ranks(ranks, scenario, map, [](Run&) {}); });
  };
  CHECK_THAT(error_on(1), ContainsSubstring("row 181, column 2"));
  CHECK(error_on(3) == error_on(1));
}
