#include <cmath>

#include "core/geo/grid.hpp"
#include "tests/models/stochastic_sei2hrd/worlds.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

/// Uses every part of the model at once.
Scenario busy_scenario() {
  return seeded(
      outbreak(70, R"("r0": 4, "birth_rate": 0.002, "death_rate": 0.003, "age_shares": [0.2, 0.5, 0.3],
      "symptomatic_distance_km": 5, "temperature_gradient": -2, "season_swing": 5, "steps_per_day": 2, "flights": 1)",
               R"("measures": [{"type": "lockdown", "from": 20, "to": 30, "regions": ["R0"]},
      {"type": "border-closure", "from": 10, "to": 40}, {"type": "vaccination", "from": 30, "to": 60, "rate": 0.01}])"),
      50);
}

Map country_with_airports() {
  Map map = country();
  map.airports = {{"AAA", {62, 52}, 0}, {"BBB", {252, 137}, 3}};
  map.routes = {{0, 1, 2}, {1, 0, 2}};
  return map;
}

}  // namespace

TEST_CASE("people plus deaths less births stay exactly constant in every region") {
  Map map = country_with_airports();
  map.grid = coarsened(map.grid, GENERATE(1, 4));
  Trial run(busy_scenario(), map);
  for (; !run.finished(); run.step()) {
    const auto& columns = run.report().regions;
    for (size_t region = 0; region < map.regions.size(); ++region) {
      double people = columns[kBackgroundDeaths][region] - columns[kBirths][region];
      for (int each = 0; each < kClasses; ++each) {
        REQUIRE(columns[each][region] >= 0);
        people += columns[each][region];
      }
      REQUIRE(people == std::floor(map.regions[region].population + 0.5));
    }
  }
  for (const int column : {int{kD}, int{kBirths}, int{kBackgroundDeaths}}) CHECK(total(run, column) > 100);

  const auto in_cells = [&](const char* layer) {
    double sum = 0;
    for (const float value : painted(run, layer)) sum += value == Simulation::kSea ? 0 : value;
    return sum * map.grid.cell_km * map.grid.cell_km;
  };
  const auto& totals = run.report().totals;
  CHECK(in_cells("population") ==
        Approx(std::accumulate(totals.begin(), totals.begin() + kLivingClasses, 0.0)));
  CHECK(in_cells("virus") == Approx(total(run, kVirus)));
}

TEST_CASE("one person under huge rates leaves once, and moves one class a step") {
  const std::string fast =
      R"("birth_rate": 0, "latent_days": 1e-6, "asymptomatic_days": 1e-6, "symptomatic_days": 1e-6,
      "hospital_days": 1e-6, "symptomatic": 1, "hospitalised": 1, "hospital_fatality": 1, "distance_km": 0, "death_rate": )";
  Trial alone(seeded(outbreak(9, fast + "0"), 1), one_cell(1));
  for (const Class expected : {kE, kA, kY, kH, kD, kD}) {
    for (int each = 0; each < kClasses; ++each) CHECK(total(alone, each) == (each == expected ? 1 : 0));
    alone.step();
  }

  const Map map = repeats(500, 1);
  const Report dying = last_report(seeded_everywhere(outbreak(1, fast + "0.7"), map, 1), map);
  for (size_t i = 0; i < 500; ++i) REQUIRE(dying.regions[kA][i] + dying.regions[kBackgroundDeaths][i] == 1);
  CHECK(dying.totals[kA] == Approx(250).margin(40));
}

TEST_CASE("one seed gives one hash on 1, 2 and 3 threads, however the days are split") {
  const Map map = country_with_airports();
  Scenario scenario = busy_scenario();
  const auto hash = [&](int threads, int days_at_once) {
    ThreadPool pool(threads);
    const auto simulation = make_simulation({scenario, &map, pool});
    while (simulation->report().day < 70) simulation->advance(days_at_once);
    return simulation->state_hash();
  };
  const std::string first = hash(1, 1);
  CHECK(hash(2, 7) == first);
  CHECK(hash(3, 70) == first);
  scenario.seed = 2;
  CHECK(hash(1, 1) != first);
}

TEST_CASE("a day allocates nothing") {
  const Map map = country_with_airports();
  const Scenario scenario = busy_scenario();
  ThreadPool pool(2);
  const auto simulation = make_simulation({scenario, &map, pool});
  simulation->advance(1);
  const auto before = allocations();
  simulation->advance(50);
  CHECK(allocations() == before);
}

TEST_CASE("a seed of whole people spreads over as many cells as it needs") {
  const Map map = make_map({.people = [](int, int) { return 0.3; }});
  Scenario scenario = outbreak(3, R"("r0": 0, "latent_days": 1e9)");
  scenario.seeds = {{.infected = 20, .position = position_of_cell(map, 8, 8)},
                    {.day = 2, .infected = 15, .position = position_of_cell(map, 8, 8)}};
  Trial run(scenario, map);
  CHECK(total(run, kE) == 20);
  run.finish();
  CHECK(total(run, kE) == 35);
  CHECK(run.tally().infections == 0);
}

TEST_CASE("what the model cannot run is refused with its cause") {
  const auto error = [](const std::string& parameters, double infected = 1) {
    return input_error(
        [&] { Trial(seeded(outbreak(40, parameters), infected), make_map({.cell_km = 0.1})).finish(); });
  };
  CHECK_THAT(error(R"("age_shares": [0.5, 0.4])"), ContainsSubstring("age_shares: must add up to 1"));
  CHECK_THAT(error(R"("hospitalised_by_age": [0.5, 0.4])"),
             ContainsSubstring("hospitalised_by_age: has 2 values but needs 1"));
  CHECK_THAT(error(R"("age_shares": [0.5, 0.5], "contacts_by_age": [1, 2])"), ContainsSubstring("needs 4"));
  CHECK_THAT(error(R"("emission": 0)"), ContainsSubstring("r0: cannot be reached"));
  CHECK_THAT(error(R"("distance_km": 100)"), ContainsSubstring("coarsen the map"));
  CHECK_THAT(error(R"("birth_rate": 10, "r0": 0)"), ContainsSubstring("lower birth_rate"));
  CHECK_THAT(error("", 2.5), ContainsSubstring("whole people"));
}
