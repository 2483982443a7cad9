#include <fmt/core.h>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/scenarios.hpp"

using namespace spreadlab;

namespace {

enum Column { kS, kI, kR, kNew };

/// A chain A - B - C, and the island D.
Map chain() {
  return {.regions = {{"A", "", 0, 1000}, {"B", "", 0, 4000}, {"C", "", 1, 3000}, {"D", "", 1, 500}},
          .districts = {{"West"}, {"East"}},
          .neighbours = {{1}, {0, 2}, {1}, {}}};
}

std::string json(const std::string& parameters, const std::string& measures = "") {
  return fmt::format(R"({{"model": "network-sir", "days": 400, "parameters": {{{}}}, "measures": [{}],
      "seeds": [{{"region": "B", "infected": 400}}, {{"region": "D", "infected": 50}}]}})",
                     parameters, measures);
}

Report after_a_day(const Scenario& scenario) {
  test::Trial run(scenario, chain());
  run.step();
  return run.report();
}

auto near(const std::vector<double>& values) {
  return Catch::Matchers::Approx(values).epsilon(1e-12).margin(1e-12);
}

}  // namespace

TEST_CASE("a conserving step, worked by hand") {
  const Report day = after_a_day(test::scenario(json(R"("beta": 0.5, "gamma": 0.25, "m": 0.1)")));
  CHECK_THAT(day.regions[kNew], near({5, 162, 15, 22.5}));
  // B swaps 10% of 1,000 people with A, and of 2,000 with C.
  CHECK_THAT(day.regions[kI], near({5 + 10, 400 + 162 - 100 - 30, 15 + 20, 50 + 22.5 - 12.5}));
  CHECK_THAT(day.regions[kS], near({1000 - 5 - 10, 3600 - 162 + 30, 3000 - 15 - 20, 450 - 22.5}));
}

TEST_CASE("a published step, worked by hand, makes people") {
  const Report day =
      after_a_day(test::scenario(json(R"("beta": 0.5, "gamma": 0.25, "m": 0.1, "form": "published")")));
  CHECK_THAT(day.regions[kNew], near({50, 0, 150, 0}));
  CHECK_THAT(day.regions[kI], near({50.01, 299.99, 150.01, 37.5}));
  CHECK(day.totals[kS] == Approx(8050 - 200 - 0.01).epsilon(1e-12));
}

TEST_CASE("measures scale movement, and the three quarters of contacts that are away from home") {
  const Report day = after_a_day(
      test::scenario(json(R"("beta": 0.5, "m": 0.1)", R"({"type": "border-closure", "factor": 0})")));
  CHECK_THAT(day.regions[kNew], near({5, 162, 15.0 / 4, 22.5}));
  CHECK(day.regions[kI][2] == Approx(15.0 / 4));
}

TEST_CASE("beta comes by region from a table") {
  const test::TempFolder folder;
  folder.write("beta.csv", "region,beta\nA,1\nB,0\n");
  const Report day =
      after_a_day(test::scenario(json(R"("beta": {"table": "beta.csv", "default": 0.5})"), folder.path()));
  CHECK_THAT(day.regions[kNew], near({10, 0, 15, 22.5}));
}

TEST_CASE("small steps reach the exact final size and peak") {
  test::Trial run(
      R"({"model": "network-sir", "days": 600, "parameters": {"beta": 0.2, "gamma": 0.1, "steps_per_day": 100},
                      "seeds": [{"region": "D", "infected": 0.001}]})",
      chain());
  run.finish();
  CHECK(run.report().totals[kR] / 500 == Approx(0.796812130).epsilon(3e-4));
  CHECK(run.tally().infected.people / 500 == Approx(0.153426410).epsilon(1e-3));
}

TEST_CASE("unstable rates and a map with no adjacency are refused") {
  CHECK_THAT(test::input_error([] { after_a_day(test::scenario(json(R"("gamma": 1.5)"))); }),
             ContainsSubstring("\"steps_per_day\" to at least 2"));
  Map map = chain();
  map.neighbours.clear();
  CHECK_THAT(test::input_error([&] { test::Trial(json(""), map); }), ContainsSubstring("\"adjacency\""));
}
