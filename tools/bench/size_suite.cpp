#include <fmt/core.h>

#include "tools/bench/bench.hpp"
#include "tools/bench/dense_grid.hpp"
#include "tools/bench/process.hpp"

namespace spreadlab::bench {

void size_suite(const Options& options) {
  constexpr int kDays = 3 * dense::kSteps;
  std::map<int, double> bytes_per_cell;
  const auto contestant = [&](int times_as_wide, int times_as_high) -> Contestant {
    const int width = times_as_wide * dense::kWidth;
    const int height = times_as_high * dense::kHeight;
    const double cells = 1.0 * width * height;
    return {fmt::format("{} x {}", width, height), [=, &bytes_per_cell, &options] {
              const CommandRun run = run_command(dense::scenario(kDays, width, height), options.threads);
              bytes_per_cell[times_as_wide * times_as_high] = run.peak_bytes / cells;
              return 1e9 * run.seconds / cells / kDays;
            }};
  };
  const std::vector<Contestant> contestants = {contestant(1, 1), contestant(2, 5)};
  auto time = race(fmt::format("spreadlab run, dense classic rule, {} days, set-up included", kDays),
                   "nanoseconds an update", contestants, options.rounds);
  fmt::print("  Peak memory is {:.1f} and {:.1f} bytes a cell.\n", bytes_per_cell[1], bytes_per_cell[10]);
  print_at_most("Time per cell at ten times the cells", time[contestants[1].name] / time[contestants[0].name],
                1.25);
  print_at_most("Memory per cell at ten times the cells", bytes_per_cell[10] / bytes_per_cell[1], 1.25);
}

}  // namespace spreadlab::bench
