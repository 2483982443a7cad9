#include <cmath>

#include "tests/models/grid_sir/world.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

constexpr double kEveryone = 1e7;

struct Outcome {
  double final_size = 0;
  double peak = 0;
};

/// One well-mixed cell. Rates are slow, so that daily reports catch the peak.
Outcome well_mixed(double r0, int steps_per_day, bool reference) {
  const Map map = make_map({.width = 1, .height = 1, .people = [](int, int) { return kEveryone; }});
  const Scenario scenario =
      seeded(sir(fmt::format(R"("beta": {}, "gamma": 0.125, "diffusion": 0, "min_steps_per_day": {})", r0 / 8,
                             steps_per_day)),
             map, 0, 0, 1);
  ThreadPool pool(1);
  const Setup setup{scenario, &map, pool};
  const auto run = reference ? grid_sir::make_reference(setup) : grid_sir::make_fast(setup);
  Outcome outcome;
  for (int day = 0; day < 700; ++day) {
    run->advance(1);
    outcome.final_size += total(*run, kColumnNew) / kEveryone;
    outcome.peak = std::max(outcome.peak, total(*run, kColumnI) / kEveryone);
  }
  CHECK(1 - total(*run, kColumnS) / kEveryone == Approx(outcome.final_size).margin(1e-4));
  return outcome;
}

/// How fast the half-way line of an outbreak moves along a strip, in km a day.
double front_speed(double cell_km, int steps_per_day) {
  const Map map = make_map({.width = static_cast<int>(1200 / cell_km), .height = 1, .cell_km = cell_km});
  Trial run(seeded(sir(fmt::format(R"("beta": 1, "gamma": 0.5, "diffusion": 8, "min_steps_per_day": {})",
                                   steps_per_day)),
                   map, 0, 0, 50),
            map);
  const auto reach_km_on = [&](int day) {
    while (run.day() < day) run.step();
    double cells = 0;
    for (const float share : layer(run.simulation(), "ever_infected")) cells += std::min(share / 0.4, 1.0);
    return cells * cell_km;
  };
  const double early = reach_km_on(140);
  return (reach_km_on(200) - early) / 60;
}

/// The largest error after 8 days of pure diffusion from a point, against the Gaussian.
double gaussian_error(double cell_km) {
  const int side = 2 * static_cast<int>(48 / cell_km) + 1;
  const Map map = make_map({.width = side, .height = side, .cell_km = cell_km});
  Trial run(seeded(sir(R"("beta": 0, "gamma": 0, "diffusion": 4, "min_steps_per_day": 1000)"), map, side / 2,
                   side / 2, 100),
            map);
  while (run.day() < 8) run.step();
  const std::vector<float> shares = layer(run.simulation(), "infected");
  const double variance = 2 * 4 * 8;
  double error = 0;
  double moment = 0;
  for (int cell = 0; cell < side * side; ++cell) {
    const int column = cell % side - side / 2;
    const int row = cell / side - side / 2;
    const double x = column * cell_km;
    const double y = row * cell_km;
    const double exact = std::exp(-(x * x + y * y) / (2 * variance)) / (2 * M_PI * variance);
    error = std::max(error, std::abs(shares[cell] / (cell_km * cell_km) - exact));
    moment += shares[cell] * x * x;
  }
  CHECK(moment == Approx(variance).epsilon(1e-4));
  return error;
}

}  // namespace

TEST_CASE("the final size solves z = 1 - exp(-R0 z)") {
  const bool reference = GENERATE(false, true);
  CHECK(well_mixed(1.5, 20, reference).final_size == Approx(0.582811644).epsilon(1e-3));
  CHECK(well_mixed(2, 20, reference).final_size == Approx(0.796812130).epsilon(1e-3));
  CHECK(well_mixed(3, 20, reference).final_size == Approx(0.940479791).epsilon(1e-3));
}

TEST_CASE("the peak share is 1 - (1 + ln R0) / R0") {
  CHECK(well_mixed(2, 20, GENERATE(false, true)).peak == Approx(0.153426410).epsilon(2e-3));
}

TEST_CASE("the error is of first order in dt") {
  const bool reference = GENERATE(false, true);
  const auto error = [&](int steps) { return well_mixed(2, steps, reference).final_size - 0.796812130; };
  CHECK(std::log2(error(20) / error(40)) == Approx(1).margin(0.05));
}

TEST_CASE("a point spreads with variance 2 D t, and with an error of second order in dx") {
  CHECK(std::log2(gaussian_error(2) / gaussian_error(1)) == Approx(2).margin(0.2));
}

// A front from a point trails its limit by 3 / (2 lambda t), which is still 0.9% on these days.
TEST_CASE("a front's speed approaches 2 sqrt(D (beta - gamma)) under refinement") {
  const double coarse = front_speed(8, 20);
  const double fine = front_speed(1, 160);
  CHECK(fine == Approx(4).epsilon(0.015));
  CHECK(std::abs(fine - 4) < std::abs(coarse - 4));
}
