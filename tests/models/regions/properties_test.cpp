#include <fmt/core.h>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"
#include "tests/support/regions.hpp"
#include "tests/support/scenarios.hpp"

using namespace spreadlab;

namespace {

/// A and B lie at one spot, D is empty, and G is an island that no commute reaches.
Map awkward_regions() {
  Map map = test::seven_regions();
  map.regions[1].centre = map.regions[0].centre;
  map.regions[3].population = 0;
  map.regions[6].centre = {-60, -100};
  return map;
}

std::string json(const std::string& model, const std::string& parameters) {
  return fmt::format(R"({{"model": "{}", "map": "seven", "days": 365, "parameters": {{{}}},
      "seeds": [{{"region": "A", "infected": 30000}}, {{"region": "G", "infected": 1}}, {{"region": "A", "infected": 9, "day": 40}}],
      "measures": [{{"type": "hotspot"}}, {{"type": "red-zone"}}, {{"type": "border-closure", "from": 9, "to": 30}},
                   {{"type": "vaccination", "from": 50, "rate": 0.02}}]}})",
                     model, parameters);
}

bool holds_its_people(const Report& report, const Map& map) {
  for (size_t i = 0; i < map.regions.size(); ++i) {
    const double residents = map.regions[i].population;
    double sum = 0;
    for (size_t column = 0; column + 1 < report.regions.size(); ++column) {
      if (!(report.regions[column][i] >= 0)) return false;
      sum += report.regions[column][i];
    }
    if (std::abs(sum - residents) > 1e-12 * residents) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("every region keeps its people, with no count below zero") {
  const auto [model, parameters] = GENERATE(table<const char*, const char*>(
      {{"commuter-seir", ""},
       {"commuter-seir", R"("reach_km": 100, "distance_power": 7.5)"},
       {"commuter-seir",
        R"("p": 1, "work_contacts": 1000, "latent_days": 1, "infectious_days": 1, "commuters_small": 1)"},
       {"commuter-seir", R"("jobs_village": 0, "jobs_municipality": 0, "jobs_corporation": 0)"},
       {"network-sir", ""},
       {"network-sir", R"("beta": 100, "gamma": 0.5, "m": 0.5, "own_share": 0)"},
       {"network-sir", R"("beta": 3, "gamma": 2, "m": 1, "steps_per_day": 3)"}}));
  INFO(model << ' ' << parameters);
  test::Trial run(json(model, parameters), awkward_regions());
  while (!run.finished() && holds_its_people(run.report(), *run.map())) run.step();
  CHECK(run.finished());
  CHECK(run.tally().infections > 0);
}

TEST_CASE("the state does not depend on how days are split over calls") {
  const Scenario scenario = test::scenario(json(GENERATE("commuter-seir", "network-sir"), ""));
  test::Trial daily(scenario, awkward_regions());
  daily.finish();
  ThreadPool pool(1);
  const auto at_once = scenario.model->create({scenario, daily.map(), pool});
  at_once->advance(365);
  CHECK(at_once->state_hash() == daily.simulation().state_hash());
  CHECK(at_once->report().totals.back() == Approx(daily.tally().infections));
}

TEST_CASE("a seed lands in the region at its position, or is refused") {
  const Map map = test::make_map({.region = [](int x, int) { return x / 8; }});
  const auto infected_by = [&](const std::string& seed) {
    return test::Trial(R"({"model": "network-sir", "days": 1, "seeds": [)" + seed + "]}", map)
        .report()
        .regions[1];
  };
  const LatLon east = test::position_of_cell(map, 12, 3);
  CHECK(infected_by(fmt::format(R"({{"lat": {}, "lon": {}, "infected": 7}})", east.lat, east.lon)) ==
        std::vector<double>{0, 7});
  const auto error = [&](const char* seed) { return test::input_error([&] { infected_by(seed); }); };
  CHECK_THAT(error(R"({"lat": 50, "lon": 50, "infected": 1})"), ContainsSubstring("seeds[0]: latitude 50"));
  CHECK_THAT(error(R"({"region": "R1", "infected": 1e6})"), ContainsSubstring("more than the 12800 people"));
  CHECK_THAT(error(R"({"region": "R11", "infected": 1})"), ContainsSubstring("did you mean \"R1\""));
}
