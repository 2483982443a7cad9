#include <cmath>

#include "tests/models/stochastic_sei2hrd/worlds.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

double infections(const Scenario& scenario, const Map& map) {
  Trial run(scenario, map);
  run.finish();
  return run.tally().infections;
}

/// A million people a region who stay infectious, so that the virus settles at emission over decay.
const std::string kLasting =
    R"("r0": 0, "distance_km": 0, "latent_days": 1e-6, "asymptomatic_days": 1e9, "death_rate": 0, )";

double settled_virus(double celsius) {
  const double match = std::exp(-std::pow(celsius - 8, 2) / (2 * 20 * 20));
  return 1e6 * (1 - std::exp(-0.2 * match)) / std::expm1(1 / match);
}

Map north_to_south() {
  return make_map({.width = 1,
                   .height = 3,
                   .cell_km = 1111.95,
                   .people = [](int, int) { return 1e6; },
                   .region = [](int, int y) { return y; }});
}

}  // namespace

TEST_CASE("a lockdown leaves the home share and its factor of the rest") {
  const Scenario scenario =
      outbreak(400, R"("r0": 3, "birth_rate": 0, "death_rate": 0, "hospitalised": 0, "home_fatality": 0)",
               R"("measures": [{"type": "lockdown", "from": 0, "to": 400}])");
  CHECK(infections(seeded(scenario, 1000), one_cell(1e8)) / 1e8 == Approx(0.582811644).margin(0.002));
}

TEST_CASE("vaccination reaches its share of the susceptible each day, where it applies") {
  const int steps_per_day = GENERATE(1, 3);
  const Report report = last_report(
      outbreak(
          10, R"("death_rate": 0, "birth_rate": 0, "steps_per_day": )" + std::to_string(steps_per_day),
          R"("measures": [{"type": "vaccination", "from": 2, "to": 5, "rate": 0.1, "regions": ["R1"]}])"),
      north_to_south());
  CHECK(report.regions[kS][1] == Approx(1e6 * std::pow(0.9, 4)).margin(1500));
  CHECK(report.regions[kS][0] == 1e6);
}

TEST_CASE("a shut border keeps virus in its district, and only flights cross the sea") {
  const auto reached = [](const Scenario& scenario, const Map& map) {
    return last_report(seeded(scenario, 200), map).regions[kR].back() > 0;
  };
  CHECK(reached(outbreak(200, ""), country()));
  CHECK_FALSE(reached(
      outbreak(200, "", R"("measures": [{"type": "border-closure", "from": 0, "to": 200, "factor": 0}])"),
      country()));

  Map islands = make_map({.width = 40,
                          .height = 1,
                          .cell_km = 10,
                          .people = [](int x, int) { return x % 39 == 0 ? 1e5 : 0; },
                          .region = [](int x, int) { return x / 39; }});
  islands.airports = {{"AAA", {5, 5}, 0}, {"BBB", {395, 5}, 1}};
  islands.routes = {{0, 1, 1}};
  CHECK_FALSE(reached(outbreak(90, ""), islands));
  CHECK(reached(outbreak(90, R"("flights": 1)"), islands));
}

TEST_CASE("two scenarios with one seed share their randomness") {
  const std::string masks =
      R"("measures": [{"type": "break-the-chain", "from": 20, "to": 24, "factor": 0.98}])";
  Trial plain(seeded(outbreak(20, ""), 50), country());
  Trial masked(seeded(outbreak(20, "", masks), 50), country());
  plain.finish();
  masked.finish();
  CHECK(plain.simulation().state_hash() == masked.simulation().state_hash());

  const Map map = repeats(200, 1e6);
  const auto susceptible = [&](const std::string& rest) {
    return last_report(seeded_everywhere(outbreak(35, R"("distance_km": 0)", rest), map, 30), map)
        .regions[kS];
  };
  const auto without = susceptible("");
  const auto spread_of_effect = [&](const std::vector<double>& with) {
    double squares = 0;
    for (size_t i = 0; i < with.size(); ++i) squares += std::pow(with[i] - without[i], 2);
    return std::sqrt(squares);
  };
  CHECK(spread_of_effect(susceptible(masks)) < 0.1 * spread_of_effect(susceptible(masks + R"(, "seed": 2)")));
}

TEST_CASE("virus follows the temperature of a layer, a gradient and a season") {
  const Map map = north_to_south();
  const TempFolder folder;
  folder.write("celsius.csv", "8\n-12\n33\n");
  const auto check = [&](const std::string& parameters, const std::string& start,
                         std::array<double, 3> celsius) {
    Scenario scenario = outbreak(20, kLasting + parameters, R"("start": ")" + start + '"', folder.path());
    for (const Region& region : map.regions) scenario = seeded(scenario, 1e6, region.id);
    const auto virus = last_report(scenario, map).regions[kVirus];
    for (size_t i = 0; i < 3; ++i) CHECK(virus[i] == Approx(settled_virus(celsius[i])).epsilon(0.025));
  };
  check(R"("temperature": "celsius.csv")", "2020-03-01", {8, -12, 33});
  check(R"("temperature": 15, "temperature_gradient": -1)", "2020-03-01", {5, 15, 25});
  check(R"("temperature": 15, "season_swing": 12)", "2021-06-30", {27, 27, 27});
  check(R"("temperature": 15, "season_swing": 12)", "2020-12-30", {3, 3, 3});
}

TEST_CASE("patients are set against each region's beds, and against all") {
  const TempFolder folder;
  folder.write("beds.csv", "region,beds\nR0,1\nR1,40\nR2,0\n");
  const Scenario scenario =
      outbreak(120, R"("distance_km": 0, "hospitalised": 0.5, "beds_per_1000": {"table": "beds.csv"})", "",
               folder.path());
  Trial run(seeded(seeded(scenario, 1000), 1000, "R1"), north_to_south());
  const std::array<double, 3> beds = {1000, 40000, 0};
  std::array<double, 3> days_over{};
  int days_all_over = 0;
  while (!run.finished()) {
    run.step();
    const auto& patients = run.report().regions[kH];
    double beyond = 0;
    for (size_t i = 0; i < 3; ++i) {
      days_over[i] += patients[i] > beds[i];
      beyond += std::max(0.0, patients[i] - beds[i]);
    }
    days_all_over += total(run, kH) > 41000;
    REQUIRE(total(run, kOverCapacity) == beyond);
  }
  CHECK(total(run, kBeds) == 41000);
  CHECK(days_all_over > 0);
  CHECK(total(run, kDaysOverCapacity) == days_all_over);
  CHECK(fact(run, "regions_over_capacity") == 2);
  for (size_t i = 0; i < 3; ++i) {
    CHECK(run.report().regions[kDaysOverCapacity][i] == days_over[i]);
    CHECK(painted(run, "days_over_capacity")[i] == days_over[i]);
  }
  CHECK(painted(run, "hospital_load")[0] == Approx(run.report().regions[kH][0] / 1000));
  CHECK(painted(run, "deaths")[1] == Approx(run.report().regions[kD][1] / 1e6).epsilon(0.01));
}
