// A day of stochastic-sei2hrd:
//   1. the policy reads the regions' counts and sets the day's restrictions;
//   2. the steps are taken, and the day's infected travellers land;
//   3. the next day's seeds arrive, the tallies are summed by region, and patients are set against beds.

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/base/error.hpp"
#include "core/measures/policy.hpp"
#include "core/models/field.hpp"
#include "core/models/stochastic_sei2hrd/introduce.hpp"
#include "core/models/stochastic_sei2hrd/layers.hpp"
#include "core/models/stochastic_sei2hrd/model.hpp"
#include "core/models/stochastic_sei2hrd/set_up.hpp"
#include "core/models/stochastic_sei2hrd/sharing.hpp"
#include "core/models/stochastic_sei2hrd/step.hpp"
#include "core/travel/flights.hpp"

namespace spreadlab::sei2hrd {
namespace {

class Sei2hrd final : public Simulation {
 public:
  Sei2hrd(const Setup& setup, const Holding& holding)
      : map_(*setup.map),
        pool_(setup.pool),
        where_(setup.scenario.where),
        seed_(setup.scenario.seed),
        seeds_(checked_seeds(setup.scenario)),
        policy_(setup.scenario.measures, map_),
        flights_(map_, setup.scenario.parameters["flights"], seed_),
        disease_(make_disease(setup.scenario.parameters)),
        relative_transmission_(values_by_region(setup.scenario.parameters["relative_transmission"], map_)),
        hospitals_(beds_by_region(setup)),
        memory_(claim_memory(setup, holding, disease_.ages.size())),
        climate_(setup),
        population_(map_, disease_.ages, holding),
        dispersal_(make_dispersal(setup, population_)),
        infected_(map_.regions.size()),
        travellers_(infected_),
        new_yesterday_(infected_),
        vaccination_rates_(infected_) {
    if (!population_.fits()) refuse_crowd();
    climate_.keep(population_.cell_offset, population_.cells);
    join_outbreak(population_, disease_, initial_shares(setup));
    for (size_t i = 0; flights_.enabled() && i < map_.airports.size(); ++i) {
      const std::vector<CellPeople> cells = airport_cells(map_.airports[i], map_.grid);
      const auto block_of = [&](const CellPeople& cell) {
        return (cell.y * map_.grid.width + cell.x) / int{Block::kCells};
      };
      airports_.push_back(
          {sites_in(population_, map_.grid, cells), &holding.blocks.ranks_for(cells, block_of)});
    }
    report_.totals.resize(kColumns);
    report_.regions.assign(kColumns, infected_);
    close_day();
  }

  void advance(int days) override {
    std::fill(report_.regions[kNewInfections].begin(), report_.regions[kNewInfections].end(), 0.0);
    for (int day = 0; day < days; ++day) {
      begin_day();
      const Conditions conditions{map_,
                                  disease_,
                                  climate_,
                                  policy_.today(),
                                  vaccination_rates_,
                                  relative_transmission_,
                                  {&dispersal_.front(), &dispersal_.back()},
                                  seed_};
      for (int step = 0; step < disease_.steps_per_day; ++step) {
        if (!take_step(population_, conditions, report_.day * disease_.steps_per_day + step, pool_))
          refuse_crowd();
      }
      land_flights();
      ++report_.day;
      close_day();
    }
  }

  const Report& report() const override { return report_; }
  const Policy* policy() const override { return &policy_; }

  std::string state_hash() const override { return hash_of(population_); }

  void transfer(Archive& archive) override {
    report_.transfer(archive);
    policy_.transfer(archive);
    hospitals_.transfer(archive);
    for (std::vector<double>* counts : {&infected_, &travellers_, &new_yesterday_}) archive.counts(*counts);
    sei2hrd::transfer(archive, population_);
    if (archive.loading()) loaded_ = report_.regions;
  }

  void reschedule(const Scenario& scenario) override {
    std::vector<Seed> seeds = checked_seeds(scenario);
    policy_.reschedule(scenario.measures);
    seeds_ = std::move(seeds);
  }

  RasterSize raster_size() const override { return {map_.grid.width, map_.grid.height}; }

  void paint(std::string_view layer, std::span<float> out) const override {
    population_.ranks().fill_together(out, population_.own_cells().size(), [&](std::span<float> own) {
      paint_layer(population_, hospitals_, map_.grid, pool_, layer, own);
    });
  }

  std::vector<std::pair<std::string, double>> facts() const override {
    const auto regions = hospitals_.regions();
    const auto ever_over = [](const Hospitals::Area& area) { return area.days_over > 0; };
    std::vector<std::pair<std::string, double>> facts = {
        {"steps_per_day", disease_.steps_per_day},
        {"cell_km", map_.grid.cell_km},
        {"r0", disease_.r0},
        {"beta", disease_.beta_per_day},
        {"hospitalised_share", disease_.hospitalised_share},
        {"fatal_share", disease_.fatal_share},
        {"regions_over_capacity", std::count_if(regions.begin(), regions.end(), ever_over)}};
    for (uint32_t age = 0; population_.ages > 1 && age < population_.ages; ++age) {
      std::array<double, 2> sums{};
      auto& [infected, deaths] = sums;
      const Range own = population_.own_cells();
      for (uint32_t site = population_.first_site[own.begin]; site < population_.first_site[own.end];
           ++site) {
        infected += population_.group(site, age).ever_infected;
        deaths += population_.group(site, age).people[kD];
      }
      population_.ranks().add_up(sums);
      facts.emplace_back(fmt::format("ever_infected_age_{}", age + 1), infected);
      facts.emplace_back(fmt::format("deaths_age_{}", age + 1), deaths);
    }
    return facts;
  }

 private:
  std::vector<Seed> checked_seeds(const Scenario& scenario) const {
    for (const Seed& seed : scenario.seeds) check_whole_seed(seed, map_);
    return scenario.seeds;
  }

  [[noreturn]] void refuse_crowd() const {
    throw InputError(where_,
                     fmt::format("on day {}, {} cells in a row hold more than {} people, which is the most "
                                 "that this model counts; lower birth_rate, or use a finer map",
                                 report_.day, Block::kCells, Block::kMostPeople));
  }

  void begin_day() {
    climate_.begin_day(report_.day);
    if (!policy_.begin_day(report_.day, infected_, new_yesterday_)) return;
    for (size_t i = 0; i < vaccination_rates_.size(); ++i) {
      // The rate that reaches the measure's share in one day, kept finite for a share of 1.
      vaccination_rates_[i] = std::min(-math::log1p(-policy_.today().vaccination_per_day[i]), 100.0);
    }
  }

  void land_flights() {
    if (!flights_.enabled()) return;
    const auto arrivals = flights_.arrivals(report_.day, travellers_, policy_.today());
    for (uint32_t airport = 0; airport < arrivals.size(); ++airport) {
      if (arrivals[airport] == 0) continue;
      expose(population_, airports_[airport].places, arrivals[airport], true,
             Random(seed_, Purpose::kPlacement, airport, report_.day, 1), *airports_[airport].ranks);
    }
  }

  void close_day() {
    uint32_t planted = 0;
    for (const Seed& seed : seeds_) {
      if (seed.day != report_.day) continue;
      expose(population_, sites_of_seed(population_, map_, seed), static_cast<int64_t>(seed.infected), false,
             Random(seed_, Purpose::kPlacement, planted++, report_.day), population_.ranks());
    }
    sum_tallies();
    auto& columns = report_.regions;
    hospitals_.end_day(columns[kH]);
    for (size_t i = 0; i < infected_.size(); ++i) {
      travellers_[i] = columns[kE][i] + columns[kA][i];
      infected_[i] = travellers_[i] + columns[kY][i] + columns[kH][i];
      columns[kNewInfections][i] += new_yesterday_[i];
      const Hospitals::Area& area = hospitals_.regions()[i];
      columns[kBeds][i] = area.beds;
      columns[kOverCapacity][i] = std::max(area.patients - area.beds, 0.0);
      columns[kDaysOverCapacity][i] = area.days_over;
    }
    for (int column = 0; column < kColumns; ++column) {
      report_.totals[column] = std::accumulate(columns[column].begin(), columns[column].end(), 0.0);
    }
    report_.totals[kDaysOverCapacity] = hospitals_.whole().days_over;
  }

  /// The counts are whole, so the order of these sums does not matter.
  void sum_tallies() {
    auto& columns = report_.regions;
    const auto sums_of = [&](int column) -> std::vector<double>& {
      return column == kNewInfections ? new_yesterday_ : columns[column];
    };
    for (int column = 0; column <= kVirus; ++column)
      std::fill(sums_of(column).begin(), sums_of(column).end(), 0.0);
    for (const Band& band : population_.bands) {
      for (uint32_t i = band.first_tally; i < band.end_tally; ++i) {
        Tally& tally = population_.tallies[i];
        for (int each = 0; each < kClasses; ++each) columns[each][tally.region] += tally.people[each];
        new_yesterday_[tally.region] += std::exchange(tally.infections, 0);
        columns[kAdmissions][tally.region] += tally.admissions;
        columns[kBirths][tally.region] += tally.births;
        columns[kBackgroundDeaths][tally.region] += tally.background_deaths;
        columns[kVirus][tally.region] += tally.virus;
      }
    }
    for (int column = 0; column <= kVirus; ++column) population_.ranks().add_up(sums_of(column));
    if (loaded_.empty()) return;
    for (const Column column : {kAdmissions, kBirths, kBackgroundDeaths}) {
      for (size_t i = 0; i < infected_.size(); ++i) columns[column][i] += loaded_[column][i];
    }
  }

  const Map& map_;
  ThreadPool& pool_;
  std::string where_;
  uint64_t seed_;
  std::vector<Seed> seeds_;
  Policy policy_;
  Flights flights_;
  Disease disease_;
  std::vector<double> relative_transmission_;
  Hospitals hospitals_;
  MemoryClaim memory_;
  Climate climate_;
  Population population_;
  std::vector<Dispersal> dispersal_;
  std::vector<Catchment<Site>> airports_;
  std::vector<double> infected_;
  std::vector<double> travellers_;  ///< Infected, and well enough to fly.
  std::vector<double> new_yesterday_;
  std::vector<double> vaccination_rates_;
  Report report_;
  std::vector<std::vector<double>> loaded_;  ///< The report of a checkpoint, from which running counts go on.
};

}  // namespace

std::unique_ptr<Simulation> make_simulation(const Setup& setup) {
  return std::make_unique<Sei2hrd>(setup, make_holding(setup));
}

}  // namespace spreadlab::sei2hrd
