#include "core/models/grid_sir/grid_sir.hpp"

#include <fmt/core.h>

#include <list>

#include "core/geo/grid.hpp"
#include "core/models/stored_cells.hpp"
#include "core/run/run.hpp"
#include "core/scenario/read.hpp"
#include "core/verify/workload.hpp"

namespace spreadlab::verify {
namespace {

constexpr int kDaysBetweenMaps = 10;
constexpr double kMostPeopleLost = 1e-5;
/// Fronts move too fast on wide cells, so a coarse run leads by up to 0.5% of all people for each unit of
/// factor.
constexpr double kMostGapAFactor = 0.0075;

// No flights: a rounding could tip a random draw, and the two runs would then part for no fault.
Scenario four_cities(int days, const std::string& parameters, const std::string& measures = "") {
  return parse_scenario(
      fmt::format(R"({{"version": 1, "model": "grid-sir", "map": "us", "days": {}, "parameters": {{{}}},
      "seeds": [{{"lat": 40.75, "lon": -73.95, "infected": 100}}, {{"lat": 47.61, "lon": -122.3, "infected": 100}},
                {{"lat": 34.05, "lon": -118.24, "infected": 100}}, {{"lat": 41.85, "lon": -87.7, "infected": 100}}],
      "measures": [{}]}})",
                  days, parameters, measures),
      {.where = "verify"});
}

Scenario outbreak(int days, double beta_scale) {
  return four_cities(days, fmt::format(R"("beta": {})", 0.4 * beta_scale));
}

Scenario every_term(int days, double beta_scale) {
  return four_cities(days,
                     fmt::format(R"("beta": {{"density": [[1, {}], [1000, {}]]}}, "initial_infected": 0.01,
                         "gamma": {{"density": [[1, 0.15], [1000, 0.2]]}}, "diffusion_i": 25, "diffusion_r": 40,
                         "commuting": 0.2)",
                                 0.5 * beta_scale, 0.9 * beta_scale),
                     R"({"type": "lockdown", "from": 1, "to": 9, "districts": ["NY", "CA"]},
                        {"type": "border-closure", "from": 2, "to": 12}, {"type": "break-the-chain", "from": 8},
                        {"type": "vaccination", "from": 4, "rate": 0.01, "districts": ["TX"]})");
}

double people_in(const Report& report) {
  return report.totals[kColumnS] + report.totals[kColumnI] + report.totals[kColumnR];
}

double population_of(const Map& map) {
  double people = 0;
  for (const Region& region : map.regions) people += region.population;
  return people;
}

struct Differences {
  Gaps cells;
  Gaps regions;
  Gaps totals;
  Gaps fast_people;
  Gaps reference_people;
  double infections = 0;

  void add_reports(const Report& fast, const Report& reference, const Map& map) {
    const double population = population_of(map);
    infections += fast.totals[kColumnNew];
    fast_people.add(people_in(fast) / population - 1);
    reference_people.add(people_in(reference) / population - 1);
    for (size_t column = 0; column < fast.totals.size(); ++column) {
      totals.add((fast.totals[column] - reference.totals[column]) / population);
      for (size_t i = 0; i < map.regions.size(); ++i) {
        regions.add((fast.regions[column][i] - reference.regions[column][i]) /
                    std::max(map.regions[i].population, 1.0));
      }
    }
  }

  void add_maps(const Simulation& fast, const Simulation& reference) {
    std::vector<float> found(static_cast<size_t>(fast.raster_size().width) * fast.raster_size().height);
    std::vector<float> wanted(found.size());
    for (const char* layer : {"susceptible", "infected"}) {
      fast.paint(layer, found);
      reference.paint(layer, wanted);
      for (size_t cell = 0; cell < found.size(); ++cell) {
        if (found[cell] != Simulation::kSea || wanted[cell] != Simulation::kSea)
          cells.add(double{found[cell]} - wanted[cell]);
      }
    }
  }
};

Section compare(const char* what, Scenario (*scenario_of)(int, double), const Workload& workload, int days,
                ThreadPool& pool, const OnDay& on_day) {
  const Scenario scenario = scenario_of(days, 1);
  const Scenario fast_scenario = scenario_of(days, 1 + workload.planted_error);
  const std::shared_ptr<const Map> map = load_scenario_map(scenario, workload.coarsen);
  const auto fast = grid_sir::make_fast({fast_scenario, map.get(), pool});
  const auto reference = grid_sir::make_reference({scenario, map.get(), pool});
  const double susceptible = fast->report().totals[kColumnS];
  Differences gaps;
  for (int day = 1; day <= days; ++day) {
    fast->advance(1);
    reference->advance(1);
    gaps.add_reports(fast->report(), reference->report(), *map);
    if (day % kDaysBetweenMaps == 0 || day == days) gaps.add_maps(*fast, *reference);
    on_day(day);
  }
  const CellGrid& grid = map->grid;
  Section section{fmt::format("grid-sir against its reference, {}: {} x {} = {} cells ({} map), to day {}",
                              what, grid.width, grid.height, grid.width * grid.height, map->source, days),
                  {{"Largest difference in a cell's s or i", gaps.cells.largest(), 0, 1e-3},
                   {"Mean difference", gaps.cells.mean(), 0, 1e-5},
                   {"Largest in a county's count, over its people", gaps.regions.largest(), 0, 1e-3},
                   {"Largest in a total, over all people", gaps.totals.largest(), 0, 5e-5},
                   {"Share of people made or lost, fast", gaps.fast_people.largest(), 0, kMostPeopleLost},
                   {"Share of people made or lost, reference", gaps.reference_people.largest(), 0, 1e-7}}};
  if (scenario.measures.empty()) {
    // With r derived from s and i their sum cannot drift, so this is the sharper test that diffusion loses
    // nobody.
    const double fall = susceptible - fast->report().totals[kColumnS];
    section.checks.push_back({"Infections less the fall in S, over all people",
                              (gaps.infections - fall) / population_of(*map), 0, 2e-4});
  }
  return section;
}

struct Level {
  Level(const Scenario& scenario, int coarsen, ThreadPool& pool) : run(scenario, coarsen, pool) {}

  Run run;
  Gaps infections;
  Gaps people;
};

}  // namespace

Section compare_outbreak(const Workload& workload, ThreadPool& pool, const OnDay& on_day) {
  return compare("from four cities", outbreak, workload, workload.days, pool, on_day);
}

Section compare_every_term(const Workload& workload, ThreadPool& pool, const OnDay& on_day) {
  return compare("with every term", every_term, workload, workload.every_term_days(), pool, on_day);
}

Section compare_coarsenings(const Workload& workload, ThreadPool& pool, const OnDay& on_day) {
  std::list<Level> levels;
  for (const int coarsen : kCoarsenings) {
    if (coarsen >= workload.coarsen) levels.emplace_back(outbreak(workload.days, 1), coarsen, pool);
  }
  const Tally& finest = levels.front().run.tally();
  for (int day = 1; day <= workload.days; ++day) {
    for (Level& level : levels) {
      level.run.step();
      level.infections.add((level.run.tally().infections - finest.infections) / finest.population);
      level.people.add(people_in(level.run.report()) / finest.population - 1);
    }
    on_day(day);
  }

  Section section{
      fmt::format("Coarsenings against {}, from four cities",
                  workload.coarsen == 1 ? "the full grid" : fmt::format("coarsening {}", workload.coarsen)),
      {}};
  for (auto level = std::next(levels.begin()); level != levels.end(); ++level) {
    const int coarsen = level->run.map()->grid.coarsen;
    const Tally& tally = level->run.tally();
    const auto name = [&](const char* figure) { return fmt::format("By {}: {}", coarsen, figure); };
    section.checks.insert(
        section.checks.end(),
        {{name("infections by the last day"), tally.infections, finest.infections},
         {name("most infected at once"), tally.infected.people, finest.infected.people},
         {name("on day"), 1.0 * tally.infected.day, 1.0 * finest.infected.day},
         {name("largest gap in infections, over all people"), level->infections.largest(), 0,
          kMostGapAFactor * coarsen},
         {name("share of people made or lost"), level->people.largest(), 0, kMostPeopleLost}});
  }
  return section;
}

}  // namespace spreadlab::verify
