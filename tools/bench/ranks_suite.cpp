#include <fmt/core.h>

#include <ctime>
#include <map>
#include <stdexcept>

#include "core/compute/thread_pool.hpp"
#include "core/run/run.hpp"
#include "core/scenario/read.hpp"
#include "tests/support/ranks.hpp"
#include "tools/bench/bench.hpp"
#include "tools/bench/process.hpp"
#include "tools/bench/us_scenarios.hpp"

namespace spreadlab::bench {
namespace {

/// Unlike the clock's time, this does not depend on how many threads share a core.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Counts what one rank receives from the others, and the time that goes on it.
struct Metered final : Ranks {
  explicit Metered(Ranks& real) : ranks(real) {}
  int rank() const override { return ranks.rank(); }
  int count() const override { return ranks.count(); }

  std::vector<std::string> exchange(std::span<const std::string_view> outgoing) override {
    const double start = thread_seconds();
    std::vector<std::string> incoming = ranks.exchange(outgoing);
    seconds += thread_seconds() - start;
    ++exchanges;
    for (int other = 0; other < count(); ++other)
      bytes += other != rank() ? static_cast<double>(incoming[other].size()) : 0;
    return incoming;
  }

  Ranks& ranks;
  double exchanges = 0;
  double bytes = 0;
  double seconds = 0;
};

}  // namespace

void ranks_suite(const Options& options) {
  const int count = options.threads;
  const std::vector<std::pair<std::string, std::string>> workloads = {
      {"The classic rule on 2944 x 1792 cells, 7,680 steps",
       R"({"version": 1, "model": "classic-grid-sir", "days": 80, "report_every": 80,
           "parameters": {"width": 2944, "height": 1792, "substeps": 96}, "grids": {"I": 0.001, "dI": 0.2}})"},
      {"The US from four cities, 240 days", four_cities(240)},
      {"The same with flights, commuting and triggers", four_cities(240, kTravelAndTriggers)},
      {"stochastic-sei2hrd from four cities with flights, 120 days",
       four_cities(120, R"("parameters": {"flights": 1},)", "stochastic-sei2hrd")}};
  for (const auto& workload : workloads) {
    std::map<int, CommandRun> last;
    const auto time_on = [&](int ranks) {
      last[ranks] = run_command(workload.second, count / ranks, ranks);
      return last[ranks].seconds;
    };
    auto time = race(fmt::format("{}: {} threads against {} ranks", workload.first, count, count), "seconds",
                     {{"Threads", [&] { return time_on(1); }}, {"Ranks", [&] { return time_on(count); }}},
                     options.rounds);
    if (last[1].state_hash != last[count].state_hash) throw std::runtime_error("ranks and threads differ");
    fmt::print("  Peak memory {:.0f} MB for the threads, and {:.0f} MB for the largest rank.\n",
               last[1].peak_bytes / 1e6, last[count].peak_bytes / 1e6);
    print_at_least("Ranks' speed over threads'", time["Threads"] / time["Ranks"], 0.9);
  }
}

void halos_suite(const Options& options) {
  const Scenario scenario =
      parse_scenario(four_cities(1, kTravelAndTriggers), {.overrides = {"initial_infected=0.05"}});
  const auto map = load_scenario_map(scenario, 1);
  fmt::print(
      "\nA day of grid-sir on the full US map, with cases at every airport: the most that any rank has\n");
  fmt::print("  {:>6} {:>10} {:>12} {:>13}\n", "Ranks", "Exchanges", "MB received", "Processor ms");
  for (const int count : {1, 2, 4, 8, 16, 32, 64}) {
    test::ThreadRanks::run(count, [&](Ranks& ranks) {
      Metered metered(ranks);
      ThreadPool pool(1);
      const auto part = scenario.model->create({scenario, map.get(), pool, metered});
      part->advance(1);
      double least_seconds = 1e9;
      for (int round = 0; round < options.rounds; ++round) {
        metered.exchanges = metered.bytes = metered.seconds = 0;
        const double start = thread_seconds();
        part->advance(1);
        least_seconds = std::min(least_seconds, thread_seconds() - start - metered.seconds);
      }
      const double bytes = ranks.largest(metered.bytes);
      const double seconds = ranks.largest(least_seconds);
      if (ranks.rank() == 0)
        fmt::print("  {:>6} {:>10} {:>12.1f} {:>13.1f}\n", count, count > 1 ? metered.exchanges : 0,
                   bytes / 1e6, seconds * 1e3);
    });
  }
}

}  // namespace spreadlab::bench
