#include <set>

#include "tests/models/grid_sir/world.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/simd.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

constexpr const char* kEqual =
    R"("beta": {"density": [[1, 0.6], [1000, 1.2]]}, "diffusion": 70, "flights": 1)";
constexpr const char* kCommuting = R"("beta": 0.7, "commuting": 0.3)";
constexpr const char* kUnequal =
    R"("beta": 0.9, "gamma": {"density": [[1, 0.1], [100, 0.2]]}, "diffusion_s": 20,
                                    "diffusion_i": {"density": [[1, 90], [1000, 30]]}, "diffusion_r": 45, "commuting": 0.2)";
constexpr const char* kSickStayHome = R"("beta": 0.9, "diffusion_i": 10)";
constexpr const char* kMeasures = R"("measures": [
    {"type": "lockdown", "from": 2, "to": 4, "regions": ["R0"]},
    {"type": "border-closure", "from": 3, "to": 6, "factor": 0.1},
    {"type": "break-the-chain", "from": 4, "to": 8},
    {"type": "vaccination", "from": 5, "to": 7, "rate": 0.02, "districts": ["D0"]}])";

Scenario busy(const std::string& parameters, const Map& map) {
  return seeded(seeded(sir(parameters, kMeasures), map, 0, 0, 500), map, map.grid.width / 3, 0, 300);
}

}  // namespace

TEST_CASE("the fast solver follows the reference on awkward sizes") {
  const auto [width, height] =
      GENERATE(std::pair(1, 9), std::pair(17, 1), std::pair(33, 35), std::pair(753, 5));
  const Map map = rough_map(width, height);
  const Scenario scenario =
      busy(GENERATE(as<std::string>(), kEqual, kCommuting, kUnequal, kSickStayHome), map);
  ThreadPool pool(2);
  const auto fast = grid_sir::make_fast({scenario, &map, pool});
  const auto reference = grid_sir::make_reference({scenario, &map, pool});
  fast->advance(12);
  reference->advance(12);

  for (const char* name : {"infected", "susceptible", "ever_infected"}) {
    const std::vector<float> got = layer(*fast, name);
    const std::vector<float> wanted = layer(*reference, name);
    double largest = 0;
    for (size_t cell = 0; cell < got.size(); ++cell)
      largest = std::max<double>(largest, std::abs(got[cell] - wanted[cell]));
    CHECK(largest < 2e-5);
  }
  for (const SirColumn column : {kColumnS, kColumnI, kColumnR, kColumnNew}) {
    CHECK(total(*fast, column) == Approx(total(*reference, column)).epsilon(2e-5));
  }
}

TEST_CASE("threads, tiles, depth, SIMD width and the split into days leave the bits alone") {
  const Map map = rough_map(211, 150);
  const Scenario scenario =
      busy(GENERATE(as<std::string>(), kEqual, kCommuting, kUnequal, kSickStayHome), map);
  std::set<std::pair<std::string, std::vector<double>>> results;
  const auto run = [&](int threads, Tiling tiling, int first_days) {
    ThreadPool pool(threads);
    const auto simulation = grid_sir::make_fast({scenario, &map, pool}, tiling);
    simulation->advance(first_days);
    simulation->advance(8 - first_days);
    simulation->advance(1);
    results.emplace(simulation->state_hash(), simulation->report().totals);
  };
  for_each_simd_target([&] { run(1, {}, 1); });
  run(1, {.depth = 1}, 2);
  run(2, {.depth = 5, .width = 16}, 3);
  run(3, {.depth = 17, .width = 64}, 4);
  run(5, {.depth = 2, .width = 112}, 7);
  CHECK(results.size() == 1);
}

TEST_CASE("people are conserved over a year") {
  const Map map = rough_map(60, 40);
  Trial run(busy(GENERATE(as<std::string>(), kEqual, kCommuting, kUnequal, kSickStayHome), map), map);
  double worst = 0;
  while (run.day() < 365) {
    run.step();
    const std::vector<double>& people = run.report().totals;
    worst = std::max(worst, std::abs((people[0] + people[1] + people[2]) / run.tally().population - 1));
  }
  CHECK(worst < 1e-5);
  CHECK(run.tally().infections > 0.5 * run.tally().population);
}

TEST_CASE("no share goes negative at the ends of the sliders' and the parameters' ranges") {
  const Map map = rough_map(24, 12);
  const double beta = GENERATE(0.02, 2.0, 100.0);
  const double gamma = GENERATE(0.0, 1.0, 100.0);
  const auto [d_s, d_i] =
      GENERATE(std::pair(0, 0), std::pair(200, 200), std::pair(200, 0), std::pair(0, 200));
  const std::string parameters =
      fmt::format(R"("beta": {}, "gamma": {}, "diffusion": {}, "diffusion_i": {})", beta, gamma, d_s, d_i);
  INFO(parameters);
  Trial run(seeded(sir(parameters), map, 3, 0, 2000), map);
  const std::vector<float> people = layer(run.simulation(), "population");
  int bad = 0;
  while (run.day() < 20) {
    run.step();
    for (const char* name : {"infected", "susceptible"}) {
      const std::vector<float> shares = layer(run.simulation(), name);
      for (size_t cell = 0; cell < shares.size(); ++cell)
        bad += people[cell] < 0 || shares[cell] >= 0 ? 0 : 1;
    }
    for (const std::vector<double>& column : run.report().regions) {
      for (const double count : column) bad += count >= 0 ? 0 : 1;
    }
  }
  CHECK(bad == 0);
}

TEST_CASE("a day allocates nothing") {
  const Map map = rough_map(90, 40);
  const Scenario scenario = seeded(sir(kEqual), map, 0, 0, 500);
  ThreadPool pool(2);
  const auto simulation = grid_sir::make_fast({scenario, &map, pool});
  const auto before = allocations();
  simulation->advance(5);
  CHECK(allocations() == before);
}

TEST_CASE("the step suits the fastest diffusion") {
  const auto steps = [](double cell_km, const char* parameters) {
    return Trial(sir(parameters), make_map({.cell_km = cell_km})).simulation().facts().at(0).second;
  };
  CHECK(steps(1.64, "") == 93);
  CHECK(steps(4 * 1.64, "") == 20);
  CHECK(steps(1, R"("diffusion": 1, "diffusion_r": 50)") == 250);
}
