// A day of a model of regions:
//   1. the policy reads the counts and sets the day's restrictions;
//   2. vaccination moves people from S to R;
//   3. the model steps through the day;
//   4. the next day's seeds move people from S to I.

#include "core/models/region_simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/digest.hpp"
#include "core/base/error.hpp"
#include "core/geo/grid.hpp"
#include "core/geo/lookup.hpp"
#include "core/geo/outlines.hpp"
#include "core/models/initial.hpp"
#include "core/models/placement.hpp"
#include "core/state/archive.hpp"

namespace spreadlab {
namespace {

constexpr size_t kColumnS = 0;

/// Most of it is the past that triggers look at.
double memory_bytes(const Map& map) {
  constexpr double kOtherValuesEach = 40;
  return sizeof(double) * (static_cast<double>(map.regions.size()) * (kMaxDelayDays + kOtherValuesEach) +
                           static_cast<double>(map.districts.size()) * (kMaxDelayDays + kMaxGreenDays));
}

/// The region under a point; failing that, the nearest whose centre is within its own width.
std::optional<uint32_t> region_near(const Map& map, const RegionShapes& shapes, Point point) {
  if (const auto region = shapes.region_at(point)) return region;
  if (map.grid.width > 0) {
    const auto cell = land_cell_near(map.grid, point, kSeedReachKm);
    return cell ? std::optional(cell->region) : std::nullopt;
  }
  std::optional<uint32_t> nearest;
  double least_km = 0;
  for (uint32_t i = 0; i < map.regions.size(); ++i) {
    const double east = map.regions[i].position.x_km - point.x_km;
    const double south = map.regions[i].position.y_km - point.y_km;
    const double km = std::sqrt(east * east + south * south);
    if (km > kSeedReachKm + std::sqrt(map.regions[i].area_km2) || (nearest && km >= least_km)) continue;
    nearest = i;
    least_km = km;
  }
  return nearest;
}

uint32_t region_of_position(const Seed& seed, const Map& map, const RegionShapes& shapes) {
  const auto point = map.project(*seed.position);
  if (const auto region = point ? region_near(map, shapes, *point) : std::nullopt) return *region;
  throw InputError(
      seed.where,
      fmt::format(R"(latitude {}, longitude {} is in the sea or off the map; name a "region" instead)",
                  seed.position->lat, seed.position->lon));
}

}  // namespace

std::vector<LayerSpec> RegionSimulation::layers() {
  return {{"infected", "Infected now"},
          {"ever_infected", "Ever infected"},
          {"susceptible", "Still susceptible"},
          {"population", "Population", LayerSpec::Unit::kPerKm2}};
}

RegionSimulation::RegionSimulation(const Setup& setup)
    : map_(*setup.map),
      column_r_(setup.scenario.model->compartments.size() - 1),
      column_i_(column_r_ - 1),
      memory_(memory_bytes(map_), setup.scenario.where, "use a map of fewer regions and districts"),
      policy_(setup.scenario.measures, map_),
      seeds_(place(setup.scenario.seeds)),
      new_today_(map_.regions.size()),
      ever_infected_(map_.regions.size()) {
  for (const Region& region : map_.regions) population_.push_back(region.population);
  report_.regions.assign(column_r_ + 2, std::vector<double>(population_.size()));
  report_.regions[kColumnS] = population_;
  const std::vector<InitialShares> initial = initial_shares(setup);
  for (size_t i = 0; i < initial.size(); ++i) {
    // A model without E has no exposed people, so what lands in S here is overwritten.
    report_.regions[column_i_ - 1][i] = population_[i] * initial[i].exposed;
    report_.regions[column_i_][i] = population_[i] * initial[i].infected;
    report_.regions[column_r_][i] = population_[i] * initial[i].removed;
    ever_infected_[i] = population_[i] * std::min(initial[i].sum(), 1.0);
    report_.regions[kColumnS][i] = population_[i] - ever_infected_[i];
  }
  close_day();
}

std::vector<RegionSimulation::PlacedSeed> RegionSimulation::place(std::span<const Seed> seeds) const {
  const PlaceLookup lookup(map_);
  const RegionShapes shapes(map_);
  std::vector<PlacedSeed> placed;
  std::vector<double> at_start(map_.regions.size());
  for (const Seed& seed : seeds) {
    const uint32_t i =
        seed.position ? region_of_position(seed, map_, shapes) : lookup.region(seed.region, seed.where);
    const double infected = seed.day == 0 ? at_start[i] += seed.infected : seed.infected;
    if (infected > map_.regions[i].population) {
      throw InputError(seed.where, fmt::format("{} infected is more than the {:.0f} people who live in {}",
                                               infected, map_.regions[i].population, region_label(map_, i)));
    }
    placed.push_back({seed.day, i, seed.infected});
  }
  return placed;
}

void RegionSimulation::reschedule(const Scenario& scenario) {
  std::vector<PlacedSeed> seeds = place(scenario.seeds);
  policy_.reschedule(scenario.measures);
  seeds_ = std::move(seeds);
}

void RegionSimulation::advance(int days) {
  std::vector<double>& new_infections = report_.regions.back();
  std::fill(new_infections.begin(), new_infections.end(), 0);
  for (int day = 0; day < days; ++day) {
    const bool changed = policy_.begin_day(report_.day, report_.regions[column_i_], new_today_);
    vaccinate();
    step_day(policy_.today(), changed || !has_stepped_, new_today_);
    has_stepped_ = true;
    for (size_t i = 0; i < new_today_.size(); ++i) {
      new_infections[i] += new_today_[i];
      ever_infected_[i] += new_today_[i];
    }
    ++report_.day;
    close_day();
  }
}

void RegionSimulation::transfer(Archive& archive) {
  report_.transfer(archive);
  policy_.transfer(archive);
  archive.counts(new_today_);
  archive.counts(ever_infected_);
}

void RegionSimulation::vaccinate() {
  for (size_t i = 0; i < population_.size(); ++i) {
    const double people = policy_.today().vaccination_per_day[i] * report_.regions[kColumnS][i];
    report_.regions[kColumnS][i] -= people;
    report_.regions[column_r_][i] += people;
  }
}

void RegionSimulation::close_day() {
  for (const PlacedSeed& seed : seeds_) {
    if (seed.day != report_.day) continue;
    const double people = std::min(seed.infected, report_.regions[kColumnS][seed.region]);
    report_.regions[kColumnS][seed.region] -= people;
    report_.regions[column_i_][seed.region] += people;
    ever_infected_[seed.region] += people;
  }
  report_.totals.clear();
  for (const std::vector<double>& column : report_.regions) {
    report_.totals.push_back(std::accumulate(column.begin(), column.end(), 0.0));
  }
}

std::string RegionSimulation::state_hash() const {
  Digest digest;
  for (size_t column = 0; column <= column_r_; ++column) digest.add(std::span(report_.regions[column]));
  return digest.hex();
}

void RegionSimulation::paint(std::string_view layer, std::span<float> out) const {
  const bool is_density = layer == "population";
  const std::vector<double>& people = is_density               ? population_
                                      : layer == "infected"    ? report_.regions[column_i_]
                                      : layer == "susceptible" ? report_.regions[kColumnS]
                                                               : ever_infected_;
  for (size_t i = 0; i < out.size(); ++i) {
    const double whole = is_density ? map_.regions[i].area_km2 : population_[i];
    out[i] = whole > 0 ? static_cast<float>(people[i] / whole) : 0;
  }
}

}  // namespace spreadlab
