#include <cmath>

#include "core/measures/policy.hpp"
#include "tests/models/grid_sir/world.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

/// R0 in the west and R1 in the east, each its own district, with a million people a cell.
Map two_states(bool sea_between = false) {
  Map map = make_map({.width = 8,
                      .height = 2,
                      .cell_km = 10,
                      .people = [=](int x, int) { return sea_between && x == 4 ? 0 : 1e6; },
                      .region = [](int x, int) { return x / 4; }});
  map.airports = {{"WST", {5, 5}, 0}, {"EST", {75, 5}, 1}};
  map.routes = {{0, 1, 100}};
  return map;
}

std::string west_seed(double infected, const std::string& measures) {
  return fmt::format(R"("seeds": [{{"region": "R0", "infected": {}}}], "measures": [{}])", infected,
                     measures);
}

double east_after(int days, const Scenario& scenario, const Map& map) {
  Trial run(scenario, map);
  while (run.day() < days) run.step();
  return run.report().regions[kColumnI][1];
}

}  // namespace

TEST_CASE("a measure leaves h + (1 - h) M of beta, on exactly its days") {
  Trial run(
      sir(R"("beta": 0.4, "gamma": 0, "diffusion": 0)",
          west_seed(
              1, R"({"type": "lockdown", "from": 2, "to": 3}, {"type": "break-the-chain", "from": 3, "to": 4},
                                {"type": "lockdown", "from": 0, "to": 9, "regions": ["R1"], "factor": 0})")),
      two_states());
  for (const double multiplier : {1.0, 1.0, 1.0 / 3, 2.0 / 9, 2.0 / 3, 1.0}) {
    const double before = run.report().totals[kColumnI];
    run.step();
    const double beta = 0.4 * (0.25 + 0.75 * multiplier);
    CHECK(run.report().totals[kColumnI] / before == Approx(std::pow(1 + beta / 20, 20)).epsilon(1e-5));
  }
}

TEST_CASE("a closed border scales movement across it and nowhere else") {
  const Map map = two_states();
  const char* slow = R"("beta": 0, "gamma": 0, "diffusion": 0.01)";
  const double open = east_after(1, sir(slow, west_seed(1000, "")), map);
  const auto closed = [&](double factor) {
    return west_seed(
        1000, fmt::format(R"({{"type": "border-closure", "from": 0, "to": 99, "factor": {}}})", factor));
  };
  CHECK(east_after(1, sir(slow, closed(0.25)), map) == Approx(open / 4).epsilon(1e-3));
  CHECK(east_after(60, sir("", closed(0)), map) == 0);
}

TEST_CASE("vaccination moves its share of the susceptible to r, and does not count as infection") {
  Trial run(
      sir(R"("diffusion": 0)",
          R"("measures": [{"type": "vaccination", "from": 1, "to": 10, "rate": 0.02, "districts": ["D1"]}])"),
      two_states());
  while (run.day() < 15) run.step();
  CHECK(run.report().regions[kColumnR][0] == 0);
  CHECK(run.report().regions[kColumnR][1] == Approx(8e6 * (1 - std::pow(0.98, 10))).epsilon(1e-5));
  CHECK(run.tally().infections == 0);
  CHECK(layer(run.simulation(), "ever_infected") == std::vector<float>(16, 0));
}

TEST_CASE("flights cross the sea with whole travellers, in Poisson numbers") {
  const Map map = two_states(true);
  const char* still = R"("beta": 0, "gamma": 0, "flights": 1)";
  CHECK(east_after(30, sir("", west_seed(4000, "")), map) == 0);

  // 9,000 passengers a day, of whom one in 2,000 is infected.
  const double arrived = east_after(200, sir(still, west_seed(4000, "")), map);
  CHECK(arrived == Approx(900).margin(3 * 30));
  CHECK(arrived == Approx(std::round(arrived)).margin(0.02));
  CHECK(east_after(200, sir(still, west_seed(4000, R"({"type": "lockdown", "from": 0, "to": 200})")), map) ==
        Approx(300).margin(3 * 17.3));
  CHECK(east_after(200, sir(still, west_seed(4000, "") + R"(, "seed": 2)"), map) != arrived);
}

TEST_CASE("commuting brings the prevalence met at work, as far as measures allow") {
  // A quarter of the west works in the east, among all 6 million easterners.
  Map map = two_states(true);
  map.flows = {{0, 0, 6e6}, {0, 1, 2e6}, {1, 1, 6e6}};
  const char* parameters = R"("beta": 0.001, "gamma": 0, "diffusion": 0, "commuting": 0.4)";
  const double met = 2e6 / 8e6 * 0.1;
  CHECK(east_after(1, sir(parameters, west_seed(8e5, "")), map) ==
        Approx(6e6 * 0.001 * 0.4 * met).epsilon(1e-3));
  CHECK(east_after(1, sir(parameters, west_seed(8e5, R"({"type": "border-closure", "from": 0, "to": 1})")),
                   map) == Approx(6e6 * 0.001 * 0.4 * met / 3).epsilon(1e-3));
}

TEST_CASE("where prevalence is even, commuting changes nothing, under measures too") {
  const auto infections = [](double commuting) {
    Trial run(sir(fmt::format(R"("beta": 0.001, "gamma": 0, "commuting": {})", commuting),
                  R"("seeds": [{"region": "R0", "infected": 8000}, {"region": "R1", "infected": 8000}],
                     "measures": [{"type": "lockdown", "from": 0, "to": 1},
                                  {"type": "border-closure", "from": 0, "to": 1, "factor": 0}])"),
              two_states());
    run.step();
    return run.tally().infections;
  };
  CHECK(infections(0.5) == Approx(infections(0)).epsilon(1e-3));
}

TEST_CASE("a triggered hotspot follows the outbreak across the grid") {
  Trial run(sir("", west_seed(100, R"({"type": "hotspot", "trigger": {"threshold": 50}})")), two_states());
  std::array<bool, 2> seen{};
  while (run.day() < 60) {
    const std::vector<double> infected = run.report().regions[kColumnI];
    run.step();
    for (const uint32_t region : {0, 1}) {
      seen[region] = seen[region] || infected[region] > 500;
      CHECK(run.simulation().policy()->today().has(region, MeasureType::kHotspot) == seen[region]);
    }
  }
  CHECK(seen == std::array{true, true});
}

TEST_CASE("a seed finds room in an empty countryside, and never lands at sea") {
  const Map map =
      make_map({.width = 60, .height = 30, .people = [](int x, int) { return x < 30 ? 0.5 : 0.0; }});
  CHECK(Trial(seeded(sir(""), map, 10, 10, 100), map).report().totals[kColumnI] == Approx(100));
  CHECK(Trial(seeded(sir(""), map, 32, 10, 3), map).report().totals[kColumnI] == Approx(3));
  CHECK_THAT(input_error([&] { Trial(seeded(sir(""), map, 50, 10, 1), map); }),
             ContainsSubstring("in the sea"));
  CHECK_THAT(input_error([&] { Trial(seeded(sir(""), map, 10, 10, 451), map); }),
             ContainsSubstring("450 people"));
}

TEST_CASE("an edit to the future gives the bits of a run from the start") {
  const Map map = rough_map(90, 20);
  const Scenario before = seeded(sir(""), map, 0, 0, 100);
  Scenario after =
      seeded(seeded(sir("", R"("measures": [{"type": "lockdown", "from": 4, "to": 6}])"), map, 0, 0, 100),
             map, 89, 0, 50);
  after.seeds.back().day = 5;
  Trial edited(before, map);
  Trial whole(after, map);
  while (edited.day() < 4) edited.step();
  edited.reschedule(after);
  while (edited.day() < 10) edited.step();
  while (whole.day() < 10) whole.step();
  CHECK(edited.simulation().state_hash() == whole.simulation().state_hash());
  CHECK(whole.report().regions[kColumnI].back() > 50);
}
