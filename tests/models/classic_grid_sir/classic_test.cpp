#include <fmt/core.h>

#include <functional>
#include <random>
#include <set>

#include "core/models/classic_grid_sir/classic_grid_sir.hpp"
#include "core/models/classic_grid_sir/reference.hpp"
#include "core/verify/exact.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/simd.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

struct Grids : TempFolder {
  int width;
  int height;
  ThreadPool pool{1};

  Grids(int columns, int rows) : width(columns), height(rows) {}

  void add(const std::string& key, const std::function<double(int x, int y)>& value) const {
    std::string text;
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) text += fmt::format("{}{}", value(x, y), x + 1 < width ? ',' : '\n');
    }
    write(key + ".csv", text);
  }

  Scenario scenario(const std::string& grids, const std::string& rest = "") const {
    return test::scenario(
        fmt::format(R"({{"version": 1, "model": "classic-grid-sir", "days": 100, "grids": {{{}}}{}}})", grids,
                    rest),
        path());
  }

  Scenario random_scenario() const {
    std::mt19937 random(width);
    std::string grids;
    for (const auto& [key, most] : {std::pair("S", 0.9),
                                    {"I", 0.1},
                                    {"R", 0.1},
                                    {"beta", 0.6},
                                    {"gamma", 0.15},
                                    {"dS", 0.15},
                                    {"dI", 0.2},
                                    {"dR", 0.25}}) {
      add(key, [&, scale = most](int, int) { return scale * static_cast<double>(random() % 1000) / 1000; });
      grids += fmt::format(R"({0}"{1}": "{1}.csv")", grids.empty() ? "" : ",", key);
    }
    return scenario(grids);
  }
};

std::vector<float> layer(const Simulation& simulation, std::string_view name) {
  std::vector<float> cells(static_cast<size_t>(simulation.raster_size().width) *
                           simulation.raster_size().height);
  simulation.paint(name, cells);
  return cells;
}

void check_against_reference(const Setup& setup, int days) {
  const auto fast = classic::make_fast(setup);
  fast->advance(days);
  const auto reference = classic::run_reference(classic::read_input(setup), days);
  for (int field = 0; field < 3; ++field) {
    const std::vector<float> got = layer(*fast, std::string(1, "SIR"[field]));
    double largest = 0;
    double sum = 0;
    for (size_t cell = 0; cell < got.size(); ++cell) {
      largest = std::max(largest, std::abs(got[cell] - reference[field][cell]));
      sum += reference[field][cell];
    }
    CHECK(largest < 3e-6);
    CHECK(fast->report().totals[field] == Approx(sum).epsilon(1e-6));
  }
}

}  // namespace

TEST_CASE("one step of the classic rule, worked by hand") {
  Grids grids(3, 3);
  grids.add("I", [](int x, int y) { return x == 1 && y == 1 ? 0.25 : x == 0 ? 0.5 : 0; });
  const Scenario scenario =
      grids.scenario(R"("S": 0.5, "I": "I.csv", "R": 0, "beta": 0.5, "gamma": 0.125, "dI": 0.125)");
  const auto run = classic::make_fast({scenario, nullptr, grids.pool});
  run->advance(1);
  CHECK(layer(*run, "S") == std::vector<float>{0.5, 0.5, 0.5, 0.5, 0.4375, 0.5, 0.5, 0.5, 0.5});
  CHECK(layer(*run, "I") == std::vector<float>{0.5, 0, 0, 0.5, 0.21875, 0, 0.5, 0, 0});
  CHECK(run->report().totals == std::vector{4.4375, 1.71875, 0.03125, 0.0625});
}

TEST_CASE("the classic kernel follows the reference on awkward sizes") {
  const auto [width, height] =
      GENERATE(std::pair(1, 1), std::pair(2, 7), std::pair(16, 3), std::pair(17, 70), std::pair(739, 9));
  Grids grids(width, height);
  check_against_reference({grids.random_scenario(), nullptr, grids.pool}, 45);
}

TEST_CASE("the classic rule has one hash on any threads, tiles and SIMD width") {
  Grids grids(131, 97);
  const Scenario scenario = grids.random_scenario();
  std::set<std::string> hashes;
  const auto run = [&](int threads, Tiling tiling, int first_days) {
    ThreadPool pool(threads);
    const auto simulation = classic::make_fast({scenario, nullptr, pool}, tiling);
    simulation->advance(first_days);
    simulation->advance(70 - first_days);
    hashes.insert(simulation->state_hash());
  };
  for_each_simd_target([&] { run(1, {}, 1); });
  run(2, {.depth = 32, .width = 48}, 64);
  run(3, {.depth = 3, .width = 32}, 33);
  CHECK(hashes.size() == 1);
}

TEST_CASE("a front along an axis moves at the lattice's own speed") {
  const std::vector<verify::Check> checks = verify::classic_front_checks();
  CHECK(checks.at(0).expected == Approx(0.3483).margin(5e-5));
  check_all(checks);
}

TEST_CASE("unstable coefficients are refused with the cell and the cure") {
  Grids grids(6, 5);
  grids.add("dI", [](int x, int y) { return x == 3 && y == 2 ? 0.3 : 0.1; });
  const std::string published = R"("S": 1, "I": 0.01, "gamma": 0.01, "dI": "dI.csv")";
  const auto run = [&](const Scenario& scenario) {
    classic::make_fast({scenario, nullptr, grids.pool})->advance(50);
  };
  CHECK_THAT(input_error([&] { run(grids.scenario(published)); }),
             ContainsSubstring("dI.csv: cell at row 3, column 4") && ContainsSubstring("\"substeps\": 2"));
  check_against_reference(
      {grids.scenario(published, R"(, "parameters": {"substeps": 2})"), nullptr, grids.pool}, 50);
  CHECK_NOTHROW(
      run(grids.scenario(R"("gamma": 0.2, "dI": 0.2)", R"(, "parameters": {"width": 4, "height": 4})")));
  CHECK_THAT(input_error([&] { run(grids.scenario(R"("S": 1, "I": "dI.csv", "beta": 40)")); }),
             ContainsSubstring("unstable") && ContainsSubstring("substeps"));
}

TEST_CASE("grids of two sizes, negative cells and no size at all are refused") {
  Grids grids(4, 3);
  grids.add("S", [](int, int) { return 1; });
  grids.add("beta", [](int x, int y) { return x == 2 && y == 1 ? -0.1 : 0.1; });
  grids.write("I.csv", "0,0\n0,0\n");
  const auto error = [&](const std::string& keys) {
    return input_error([&] { classic::make_fast({grids.scenario(keys), nullptr, grids.pool}); });
  };
  CHECK_THAT(error(R"("S": "S.csv", "I": "I.csv")"),
             ContainsSubstring("I.csv") && ContainsSubstring("S.csv has 4 by 3"));
  CHECK_THAT(error(R"("beta": "beta.csv")"),
             ContainsSubstring("beta.csv: row 2, column 3") && ContainsSubstring("negative"));
  CHECK_THAT(error(R"("S": 1)"), ContainsSubstring("needs a size"));
}

TEST_CASE("values by region lie on the map, with zeros at sea") {
  const Map map =
      make_map({.width = 100,
                .height = 40,
                .people = [](int x, int y) { return x >= 16 && x < 48 + y && y > 5 ? 10.0 : 0.0; },
                .region = [](int x, int) { return x < 40 ? 0 : 1; }});
  Grids grids(0, 0);
  grids.write("I.csv", "region,I\nR0,0.125\nR1,0\n");
  const Scenario scenario = grids.scenario(
      R"("S": 0.75, "I": {"table": "I.csv"}, "dS": 0.1, "dI": 0.2, "dR": 0.1)", R"(, "map": "us")");
  CHECK(classic::make_fast({scenario, &map, grids.pool})->report().regions[1] ==
        std::vector{24 * 34 * 0.125, 0.0});
  check_against_reference({scenario, &map, grids.pool}, 40);
}
