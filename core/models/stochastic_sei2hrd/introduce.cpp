#include "core/models/stochastic_sei2hrd/introduce.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/geo/lookup.hpp"

namespace spreadlab::sei2hrd {
namespace {

int64_t susceptible_at(const Population& population, std::span<const Site> sites) {
  int64_t people = 0;
  for (const Site& site : sites) {
    for (uint32_t age = 0; age < population.ages; ++age)
      people += population.group(site.index, age).people[kS];
  }
  return people;
}

}  // namespace

std::vector<Site> sites_in(const Population& population, const CellGrid& grid,
                           std::span<const CellPeople> cells) {
  std::vector<Site> sites;
  for (const CellPeople& place : cells) {
    const uint32_t cell = place.y * grid.width + place.x;
    for (uint32_t site = population.first_site[cell]; site < population.first_site[cell + 1]; ++site) {
      sites.push_back({cell, site});
    }
  }
  return sites;
}

void check_whole_seed(const Seed& seed, const Map& map) {
  check_seed(seed, map);
  if (seed.infected == std::floor(seed.infected)) return;
  throw InputError(seed.where,
                   fmt::format("this model counts whole people, so {} cannot be infected", seed.infected));
}

std::vector<Site> sites_of_seed(const Population& population, const Map& map, const Seed& seed) {
  std::vector<Site> sites = sites_in(population, map.grid, seed_cells(seed, map, seed.infected));
  if (!seed.position) {
    const uint32_t region = PlaceLookup(map).region(seed.region, seed.where);
    std::erase_if(sites, [&](const Site& site) { return population.region_of_site(site.index) != region; });
    return sites;
  }
  // The nearest people may be immune, or have been rounded away.
  for (const double reach : {4, 32, 256}) {
    if (static_cast<double>(susceptible_at(population, sites)) >= seed.infected) break;
    sites = sites_in(population, map.grid, seed_cells(seed, map, reach * seed.infected));
  }
  return sites;
}

void expose(Population& population, std::span<const Site> sites, int64_t people, bool counts_as_infection,
            Random random) {
  const auto susceptible = static_cast<uint64_t>(susceptible_at(population, sites));
  const uint64_t chosen = std::min<uint64_t>(people, susceptible);
  if (chosen == 0) return;
  // Evenly spaced along the susceptible, from a random start.
  auto owed = static_cast<uint64_t>(random.uniform() * static_cast<double>(susceptible));
  for (const Site& site : sites) {
    for (uint32_t age = 0; age < population.ages; ++age) {
      owed += population.group(site.index, age).people[kS] * chosen;
      if (owed < susceptible) continue;
      const auto count = static_cast<int64_t>(owed / susceptible);
      owed %= susceptible;
      population.move(site.index, age, kS, kE, count);
      population.activate(site.cell);
      if (counts_as_infection) population.tallies[population.tally_of_site[site.index]].infections += count;
    }
  }
}

}  // namespace spreadlab::sei2hrd
