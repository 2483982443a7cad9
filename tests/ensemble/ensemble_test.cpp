#include "core/ensemble/ensemble.hpp"

#include <cmath>
#include <set>

#include "core/ensemble/results.hpp"
#include "tests/models/stochastic_sei2hrd/worlds.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

Ensemble ensemble_of(const Scenario& scenario, const Map& map, int runs, int threads = 1) {
  Ensemble ensemble(scenario);
  complete_ensemble(ensemble, runs, std::make_shared<const Map>(map), threads);
  return ensemble;
}

double final_size(double r0) {
  double share = 1;
  for (int i = 0; i < 1000; ++i) share = 1 - std::exp(-r0 * share);
  return share;
}

}  // namespace

TEST_CASE("bands are quantiles, interpolated between ranks") {
  CHECK(band_of({7}) == Band{7, 7, 7, 7, 7});
  const Band band = band_of({100, 0, 50});
  for (size_t i = 0; i < band.size(); ++i) CHECK(band[i] == Approx(100 * kBandLevels[i]));
}

TEST_CASE("ranges are drawn evenly and independently, and followers move with their leaders") {
  const Scenario scenario = outbreak(
      1, R"("r0": {"range": [2, 3]}, "emission": {"range": [2, 3]}, "steps_per_day": {"range": [1, 4]})");
  std::set<uint64_t> seeds;
  std::array<int, 5> steps{};
  double product = 0;
  for (int i = 0; i < 2000; ++i) {
    const Scenario member = member_scenario(scenario, i);
    const Parameters& drawn = member.parameters;
    REQUIRE(drawn.number("symptomatic_emission") == drawn.number("emission"));
    REQUIRE(std::abs(drawn.number("r0") - 2.5) <= 0.5);
    product += (drawn.number("r0") - 2.5) * (drawn.number("emission") - 2.5);
    ++steps.at(static_cast<size_t>(drawn.number("steps_per_day")));
    seeds.insert(member.seed);
  }
  CHECK(std::abs(12 * product / 2000) < 0.07);
  for (int count = 1; count <= 4; ++count) CHECK(steps[count] == Approx(500).margin(60));
  CHECK(seeds.size() == 2000);
  CHECK(ranged_parameters(scenario).size() == 3);
  CHECK(member_scenario(outbreak(9, R"("r0": {"range": [2, 3]})"), 5).parameters.number("r0") ==
        member_scenario(scenario, 5).parameters.number("r0"));
}

TEST_CASE("a range on a smooth model gives the bands of its exact final size") {
  const Scenario smooth =
      scenario(R"({"version": 1, "model": "grid-sir", "map": "us", "days": 90, "report_every": 7,
      "parameters": {"beta": {"range": [0.75, 1.5]}, "gamma": 0.5, "diffusion": 0}})");
  const Ensemble ensemble = ensemble_of(seeded(smooth, 100), one_cell(1e6), 100);
  std::vector<double> exact;
  exact.reserve(100);
  for (int i = 0; i < 100; ++i)
    exact.push_back(1e6 * final_size(member_scenario(smooth, i).parameters.number("beta") / 0.5));
  const Band whole = ensemble.band([](const Member& member) { return member.outcomes[0]; });
  const Band region = ensemble.band([](const Member& member) { return member.region_outcomes[0][0]; });
  for (size_t i = 0; i < whole.size(); ++i) {
    CHECK(whole[i] == Approx(band_of(exact)[i]).epsilon(0.01));
    CHECK(region[i] == Approx(whole[i]));
  }
  CHECK(ensemble.days().back() == 90);
  CHECK(ensemble.dying_out().estimate == 0);
  CHECK(ensemble.dying_out().high == Approx(0.037).margin(0.0005));
}

TEST_CASE("the chance of dying out is that of a branching process") {
  // A case emits one unit, which infects a Poisson number: 1 less the final size is the chance of no
  // outbreak.
  const Scenario scenario =
      outbreak(100, R"("r0": 2, "emission": 1e6, "virus_decay": 1e6, "latent_days": 1e-6,
      "asymptomatic_days": 1e-6, "symptomatic": 0)");
  const Chance dying = ensemble_of(seeded(scenario, 1), one_cell(1e5), 1000).dying_out();
  CHECK(dying.low < 1 - 0.796812130);
  CHECK(dying.high > 1 - 0.796812130);
  CHECK(dying.high - dying.low < 0.06);
}

TEST_CASE("an ensemble is the same on any thread count, and when it is cancelled and taken up again") {
  const Scenario scenario = seeded(outbreak(30, R"("r0": {"range": [1, 4]})"), 3);
  const auto map = std::make_shared<const Map>(country());
  const auto files = [&](const Ensemble& ensemble) {
    return bands_csv(ensemble) + region_bands_csv(ensemble, *map) + runs_csv(ensemble) +
           ensemble_chart_json(ensemble);
  };
  const std::string first = files(ensemble_of(scenario, *map, 7));
  CHECK(files(ensemble_of(scenario, *map, 7, 3)) == first);

  Ensemble halted(scenario);
  CHECK_FALSE(complete_ensemble(halted, 7, map, 2, [](double done) { return done < 0.5; }));
  CHECK(halted.members().size() < 7);
  CHECK(complete_ensemble(halted, 7, map, 2));
  CHECK(files(halted) == first);
}

TEST_CASE("an ensemble too large to hold, or with a run that cannot start, is refused") {
  CHECK_THAT(input_error([] { check_ensemble_size(outbreak(3650, ""), nullptr, kMostRuns, "--runs"); }),
             ContainsSubstring("runs at most"));
  const Scenario far = outbreak(5, R"("distance_km": {"range": [1, 40]})");
  CHECK_THAT(input_error([&] { ensemble_of(far, make_map({.cell_km = 0.1}), 20); }),
             ContainsSubstring("coarsen the map"));
}
