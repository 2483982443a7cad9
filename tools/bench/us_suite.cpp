#include <fmt/core.h>

#include <optional>
#include <stdexcept>

#include "core/compute/thread_pool.hpp"
#include "core/geo/grid.hpp"
#include "core/models/model.hpp"
#include "core/models/stored_cells.hpp"
#include "core/run/run.hpp"
#include "core/scenario/read.hpp"
#include "tools/bench/bench.hpp"
#include "tools/bench/browser_run.hpp"
#include "tools/bench/dense_grid.hpp"
#include "tools/bench/us_scenarios.hpp"

namespace spreadlab::bench {
namespace {

constexpr int kDays = 240;

/// The plain loop, started from a run's day 0.
class PlainUs {
 public:
  explicit PlainUs(const Run& start)
      : grid_(start.map()->grid),
        arrays_(15, static_cast<size_t>(grid_.width) * grid_.height),
        now_(arrays_.fields(0)),
        next_(arrays_.fields(3)),
        counties_(start.map()->regions.size()),
        steps_(static_cast<int>(start.simulation().facts().front().second)) {
    const Parameters& parameters = start.scenario().parameters;
    const auto per_step = [&](const char* key) {
      return static_cast<float>(parameters.number(key) / steps_);
    };
    general_ = {grid_.width, grid_.height, arrays_[9],  arrays_[10],
                arrays_[11], arrays_[12],  arrays_[13], arrays_[14]};
    trimmed_ = {grid_.width, grid_.height, per_step("beta"), per_step("gamma"),
                arrays_[6],  arrays_[7],   arrays_[8]};

    const std::vector<double> people = people_per_cell(grid_);
    start.simulation().paint("infected", {now_.i, people.size()});
    const double face = per_step("diffusion") / (grid_.cell_km * grid_.cell_km);
    for (size_t c = 0; c < people.size(); ++c) {
      now_.i[c] = std::max(now_.i[c], 0.0F);
      now_.s[c] = next_.s[c] = 1 - now_.i[c];
      arrays_[9][c] = static_cast<float>(people[c]);
      arrays_[10][c] = trimmed_.beta;
      arrays_[11][c] = trimmed_.gamma;
      arrays_[12][c] = arrays_[13][c] = arrays_[14][c] = static_cast<float>(face);
      if (people[c] == 0 || c + grid_.width >= people.size()) continue;
      arrays_[6][c] = static_cast<float>(1 / people[c]);
      arrays_[7][c] = static_cast<float>(face * std::min(people[c], people[c + 1]));
      arrays_[8][c] = static_cast<float>(face * std::min(people[c], people[c + grid_.width]));
    }
  }

  /// Steps a day, sums the counties, and returns everyone infected.
  double day(bool trimmed, int threads) {
    for (int step = 0; step < steps_; ++step) {
      trimmed ? plain_step(trimmed_, now_, next_, threads) : plain_step(general_, now_, next_, threads);
      std::swap(now_, next_);
    }
    std::fill(counties_.begin(), counties_.end(), SirSums{});
    for (const CellRun& run : grid_.runs) {
      for (uint32_t k = 0; k < run.length; ++k) {
        const size_t c = static_cast<size_t>(run.row) * grid_.width + run.column + k;
        const double people = grid_.people[run.first + k];
        SirSums& sums = counties_[run.region];
        sums = {sums[0] + people * now_.s[c], sums[1] + people * now_.i[c], sums[2] + people * now_.r[c]};
      }
    }
    double infected = 0;
    for (const SirSums& county : counties_) infected += county[kColumnI];
    return infected;
  }

 private:
  const CellGrid& grid_;
  Arrays arrays_;
  PlainFields now_;
  PlainFields next_;
  PlainSir general_{};
  TrimmedSir trimmed_{};
  std::vector<SirSums> counties_;
  int steps_;
};

}  // namespace

void us_suite(const Options& options) {
  const int threads = options.threads;
  const std::string scenario = four_cities(kDays);
  const CommandRun first = run_command(scenario, threads);
  const auto agreed = [&](const CommandRun& run) {
    if (run.state_hash != first.state_hash) throw std::runtime_error("two runs of one scenario differ");
    return run.seconds;
  };

  ThreadPool pool(threads);
  Run start(parse_scenario(scenario), 1, pool);
  PlainUs plain(start);
  for (const bool trimmed : {false, true}) {
    start.step();
    if (std::abs(plain.day(trimmed, threads) / start.report().totals[kColumnI] - 1) > 1e-4) {
      throw std::runtime_error("a plain loop disagrees after one day");
    }
  }

  // Every day costs the plain loop the same, so a few stand for all.
  constexpr int kSampledDays = 3;
  const auto plain_seconds = [&](bool trimmed) {
    return seconds([&] {
             for (int day = 0; day < kSampledDays; ++day) plain.day(trimmed, threads);
           }) *
           kDays / kSampledDays;
  };
  std::vector<Contestant> contestants = {
      {"Plain loop", [&] { return plain_seconds(false); }},
      {"Plain loop, trimmed to this scenario", [&] { return plain_seconds(true); }},
      {"spreadlab run", [&] { return agreed(run_command(scenario, threads)); }},
      {"spreadlab run, 1 thread", [&] { return agreed(run_command(scenario, 1)); }}};
  std::optional<Remote> browser;
  if (!options.browser.empty()) {
    browser.emplace(std::vector<std::string>{"sh", "-c", options.browser});
    contestants.push_back({"Chromium", [&] { return agreed(run_in_browser(*browser, scenario, threads)); }});
  }

  auto time = race(
      fmt::format("grid-sir on the full US map, {} days with daily county sums, {} threads", kDays, threads),
      "seconds", contestants, options.rounds);
  fmt::print("  Peak memory {:.0f} MB. Every run ended in {}.\n", first.peak_bytes / 1e6, first.state_hash);
  print_at_least("Spreadlab over the plain loop", time["Plain loop"] / time["spreadlab run"], 8);
  print_at_least("Threads over 1 thread", time["spreadlab run, 1 thread"] / time["spreadlab run"],
                 0.9 * threads);
  if (browser)
    print_at_least("Chromium over the native plain loop", time["Plain loop"] / time["Chromium"], 3);
}

void tiny_suite(const Options& options) {
  constexpr int kCoarsen = 2;
  constexpr int kSampledDays = 4;
  ThreadPool pool(options.threads);
  const Scenario four = parse_scenario(four_cities(10'000));
  const auto map = load_scenario_map(four, kCoarsen);
  Scenario everywhere = four;
  for (const Airport& airport : map->airports) {
    everywhere.seeds.push_back({.infected = 100, .position = map->unproject(airport.position)});
  }
  std::vector<Contestant> contestants;
  // Seeded at every airport, the height comes everywhere at once, so that no cell is skipped; around day 400
  // shares pass down through the cut to zero. From four cities, tiny shares run far ahead of the fronts.
  using Start = std::pair<const Scenario*, int>;
  for (const auto& [scenario, day] :
       {Start{&everywhere, 40}, {&everywhere, 250}, {&everywhere, 390}, {&four, 100}}) {
    const auto run = std::make_shared<Run>(*scenario, map, pool);
    while (run->day() < day) run->step();
    contestants.push_back(
        {fmt::format("Day {}{}: {:.2g} infected", day, scenario == &four ? " from four cities" : "",
                     run->report().totals[kColumnI]),
         [run] {
           return 1e3 / kSampledDays * seconds([&] {
                    for (int k = 0; k < kSampledDays; ++k) run->step();
                  });
         }});
  }
  auto time =
      race(fmt::format("grid-sir on the US map at coarsening {}, at its height and far from it", kCoarsen),
           "milliseconds a day", contestants, 3 * options.rounds);
  double slowest = 0;
  for (size_t i = 1; i < contestants.size(); ++i) slowest = std::max(slowest, time[contestants[i].name]);
  print_at_most("Slowest over the height, allowing 5% for noise", slowest / time[contestants[0].name], 1.05);
}

}  // namespace spreadlab::bench
