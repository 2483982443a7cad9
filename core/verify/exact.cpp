#include "core/verify/exact.hpp"

#include <fmt/core.h>

#include <numbers>

#include "core/compute/thread_pool.hpp"
#include "core/geo/grid.hpp"
#include "core/models/grid_sir/grid_sir.hpp"
#include "core/models/stored_cells.hpp"
#include "core/scenario/read.hpp"
#include "core/verify/classic.hpp"

namespace spreadlab::verify {
namespace {

/// A rectangle with the same people in every cell, and one run on it. Regions are named "0", "1" and so on.
class World {
 public:
  World(int width, int height, double cell_km, double people,
        const std::function<int(int x, int y)>& region) {
    map_.grid = {.width = width, .height = height, .cell_km = cell_km};
    map_.districts = {{"all"}};
    for (int y = 0; y < height; ++y) {
      std::vector<CellShare> row;
      for (int x = 0; x < width; ++x) {
        const auto index = static_cast<uint32_t>(region(x, y));
        while (map_.regions.size() <= index) map_.regions.push_back({std::to_string(map_.regions.size())});
        map_.regions[index].population += people;
        row.push_back({index, static_cast<uint32_t>(x), people});
      }
      append_row(map_.grid, row);
    }
  }

  /// The seed falls in region 0.
  Simulation& start(const char* model, const std::string& parameters, double seed,
                    bool on_reference = false) {
    scenario_ = parse_scenario(
        fmt::format(R"({{"version": 1, "model": "{}", "map": "us", "days": 1, "parameters": {{{}}}}})", model,
                    parameters));
    if (seed > 0) scenario_.seeds = {{.infected = seed, .region = "0"}};
    const Setup setup{scenario_, &map_, pool_};
    run_ = on_reference ? grid_sir::make_reference(setup) : scenario_.model->create(setup);
    return *run_;
  }

  std::vector<float> layer(std::string_view key) const {
    std::vector<float> cells(static_cast<size_t>(map_.grid.width) * map_.grid.height);
    run_->paint(key, cells);
    return cells;
  }

 private:
  Map map_;
  ThreadPool pool_{1};
  Scenario scenario_;
  std::unique_ptr<Simulation> run_;
};

std::string rates(double beta, double gamma, double diffusion, int steps_per_day) {
  return fmt::format(R"("beta": {}, "gamma": {}, "diffusion": {}, "min_steps_per_day": {})", beta, gamma,
                     diffusion, steps_per_day);
}

/// The root of z = 1 - exp(-R0 z).
double final_size(double r0) {
  double z = 1;
  for (int round = 0; round < 200; ++round) z = 1 - std::exp(-r0 * z);
  return z;
}

struct Outbreak {
  double infections = 0;
  double spent = 0;
  double peak = 0;
};

/// In shares of one cell. Rates are slow, so that daily reports catch the peak.
Outbreak well_mixed(double r0, int steps_per_day, bool on_reference) {
  constexpr double kEveryone = 1e7;
  World world(1, 1, 1, kEveryone, [](int, int) { return 0; });
  Simulation& run = world.start("grid-sir", rates(r0 / 8, 1.0 / 8, 0, steps_per_day), 1, on_reference);
  Outbreak outbreak;
  for (int day = 0; day < 700; ++day) {
    run.advance(1);
    outbreak.infections += run.report().totals[kColumnNew] / kEveryone;
    outbreak.peak = std::max(outbreak.peak, run.report().totals[kColumnI] / kEveryone);
  }
  outbreak.spent = 1 - run.report().totals[kColumnS] / kEveryone;
  return outbreak;
}

constexpr double kPointVarianceKm2 = 2 * 4 * 8;  ///< 2 D t

struct Cloud {
  double variance_km2 = 0;
  Gaps from_gaussian;
};

Cloud spread_of_point(double cell_km) {
  const int middle = static_cast<int>(48 / cell_km);
  const int side = 2 * middle + 1;
  World world(side, side, cell_km, 100, [=](int x, int y) { return x == middle && y == middle ? 0 : 1; });
  world.start("grid-sir", rates(0, 0, 4, 1000), 100).advance(8);
  const std::vector<float> shares = world.layer("infected");
  Cloud cloud;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      const double x = (column - middle) * cell_km;
      const double y = (row - middle) * cell_km;
      const double share = shares[row * side + column];
      const double gaussian =
          std::exp(-(x * x + y * y) / (2 * kPointVarianceKm2)) / (2 * std::numbers::pi * kPointVarianceKm2);
      cloud.from_gaussian.add(share / (cell_km * cell_km) - gaussian);
      cloud.variance_km2 += share * x * x;
    }
  }
  return cloud;
}

/// How fast the half-way line of an outbreak moves along a strip.
double front_km_per_day(double cell_km, int steps_per_day) {
  World world(static_cast<int>(1200 / cell_km), 1, cell_km, 100, [](int x, int) { return x == 0 ? 0 : 1; });
  Simulation& run = world.start("grid-sir", rates(1, 0.5, 8, steps_per_day), 50);
  const auto reach_km_after = [&](int days) {
    run.advance(days);
    double cells = 0;
    for (const float share : world.layer("ever_infected")) cells += std::min(share / 0.4, 1.0);
    return cells * cell_km;
  };
  const double early = reach_km_after(140);
  return (reach_km_after(60) - early) / 60;
}

/// The least over l of ln(1 + beta - gamma + 2 d (cosh l - 1)) / l.
double lattice_cells_per_day(double beta, double gamma, double d) {
  double least = INFINITY;
  for (int thousandths = 1; thousandths < 5000; ++thousandths) {
    const double l = thousandths / 1000.0;
    least = std::min(least, std::log(1 + beta - gamma + 2 * d * (std::cosh(l) - 1)) / l);
  }
  return least;
}

Check within_share(std::string name, double found, double expected, double share) {
  return {std::move(name), found, expected, share * expected};
}

}  // namespace

// Euler's error at 20 steps a day is about half of each tolerance.
std::vector<Check> well_mixed_checks(bool on_reference) {
  const std::string solver = on_reference ? "Reference" : "Fast";
  std::vector<Check> checks;
  Gaps uncounted;
  for (const double r0 : {1.5, 2.0, 3.0}) {
    const Outbreak outbreak = well_mixed(r0, 20, on_reference);
    uncounted.add(outbreak.infections - outbreak.spent);
    checks.push_back(within_share(fmt::format("{}: final size at R0 {}", solver, r0), outbreak.infections,
                                  final_size(r0), 1e-3));
  }
  const Outbreak coarse = well_mixed(2, 20, on_reference);
  const Outbreak fine = well_mixed(2, 40, on_reference);
  checks.push_back(within_share(solver + ": peak at R0 2", coarse.peak, 1 - (1 + std::log(2)) / 2, 2e-3));
  checks.push_back({solver + ": infections counted, less the fall in s", uncounted.largest(), 0, 1e-4});
  checks.push_back({solver + ": order of the error in dt",
                    std::log2((coarse.infections - final_size(2)) / (fine.infections - final_size(2))), 1,
                    0.05});
  return checks;
}

std::vector<Check> diffusion_checks() {
  const Cloud coarse = spread_of_point(2);
  const Cloud fine = spread_of_point(1);
  return {
      within_share("Variance of a point, 2 D t, on 2 km cells", coarse.variance_km2, kPointVarianceKm2, 1e-4),
      within_share("The same on 1 km cells", fine.variance_km2, kPointVarianceKm2, 1e-4),
      {"Order of its error in dx", std::log2(coarse.from_gaussian.largest() / fine.from_gaussian.largest()),
       2, 0.2}};
}

// A front from a point trails its limit by 3 / (2 lambda t), which is still 0.9% on the days measured.
std::vector<Check> front_checks() {
  const double limit = 2 * std::sqrt(8 * (1 - 0.5));
  const double fine = front_km_per_day(1, 160);
  return {within_share("Front speed, 2 sqrt(D (beta - gamma)), on 1 km cells", fine, limit, 0.015),
          {"Its error, over that on 8 km cells", std::abs((fine - limit) / (front_km_per_day(8, 20) - limit)),
           0, 1}};
}

std::vector<Check> classic_front_checks() {
  // The fixed ring drains the edges, so the strip is wide and the middle row is measured.
  constexpr RasterSize kStrip{420, 161};
  const auto start = [](int x, int) {
    return ClassicCell{{1, x == 2 ? 0.1F : 0, 0}, {0.3F, 0.1F, 0, 0.2F, 0}};
  };
  ThreadPool pool(1);
  const auto reach_on = [&](int day) {
    const std::vector<float> s = run_classic_kernel(classic_input(kStrip, start), day, pool)[classic::kS];
    int x = kStrip.width - 1;
    while (x > 0 && s[kStrip.height / 2 * kStrip.width + x] > 0.5) --x;
    return x;
  };
  return {within_share("Front speed of the classic rule along an axis",
                       (reach_on(1100) - reach_on(500)) / 600.0, lattice_cells_per_day(0.3, 0.1, 0.2), 0.02)};
}

// Case 001-01 of the Discrete Stochastic Model Test Suite, with the suite's limits on its two scores.
std::vector<Check> birth_death_checks() {
  constexpr int kRepeats = 2000;
  World world(50, kRepeats / 50, 1, 100, [](int x, int y) { return 50 * y + x; });
  Simulation& run =
      world.start("stochastic-sei2hrd", R"("birth_rate": 0.1, "death_rate": 0.11, "steps_per_day": 50)", 0);
  Gaps z;
  Gaps y;
  for (int day = 1; day <= 50; ++day) {
    run.advance(1);
    const double left = std::exp(-0.01 * day);
    const MomentScores scores =
        moment_scores(run.report().regions[0], 100 * left, std::sqrt(100 * 21 * left * (1 - left)));
    z.add(scores.mean);
    y.add(scores.variance);
  }
  return {{"Births and deaths: worst day's mean, standard errors", z.largest(), 0, kMostScores.mean},
          {"Births and deaths: worst day's variance, the same", y.largest(), 0, kMostScores.variance}};
}

MomentScores moment_scores(std::span<const double> values, double mean, double deviation) {
  const auto n = static_cast<double>(values.size());
  double sum = 0;
  double squares = 0;
  for (const double value : values) {
    sum += value - mean;
    squares += (value - mean) * (value - mean);
  }
  return {sum / std::sqrt(n) / deviation, std::sqrt(n / 2) * (squares / n / (deviation * deviation) - 1)};
}

Section exact_checks() {
  Section section{"Exact answers", {}};
  for (const std::vector<Check>& checks :
       {well_mixed_checks(false), well_mixed_checks(true), diffusion_checks(), front_checks(),
        classic_front_checks(), birth_death_checks()}) {
    section.checks.insert(section.checks.end(), checks.begin(), checks.end());
  }
  return section;
}

}  // namespace spreadlab::verify
