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

struct PlaceCount {
  int64_t place;
  int64_t susceptible;
};

/// What the other ranks have of the same list of cells, in its order.
std::vector<PlaceCount> counts_elsewhere(const Population& population, std::span<const Site> sites,
                                         Ranks& ranks) {
  std::vector<PlaceCount> counts;
  if (ranks.count() == 1) return counts;
  for (const Site& site : sites) counts.push_back({site.place, susceptible_at(population, {&site, 1})});
  const std::vector<std::string> all = ranks.share(bytes_of(std::span(counts)));
  counts.clear();
  for (int rank = 0; rank < ranks.count(); ++rank) {
    if (rank != ranks.rank()) append_values(all[rank], counts);
  }
  std::stable_sort(counts.begin(), counts.end(),
                   [](const PlaceCount& a, const PlaceCount& b) { return a.place < b.place; });
  return counts;
}

/// What is left after a step, if a group's cases have emitted for long and all of it stayed in their cell.
double lingering_virus(const Disease& disease, const Group& group) {
  double emitted = 0;
  for (size_t i = 0; i < kInfectious.size(); ++i)
    emitted += group.people[kInfectious[i]] * chance_in_step(disease.emission_per_day[i], disease.dt_days);
  const double decayed = chance_in_step(disease.decay_per_day, disease.dt_days);
  // Virus that hardly decays has no steady level to speak of.
  return emitted * std::min((1 - decayed) / decayed, 100 / disease.dt_days);
}

}  // namespace

std::vector<Site> sites_in(const Population& population, const CellGrid& grid,
                           std::span<const CellPeople> cells) {
  std::vector<Site> sites;
  for (uint32_t place = 0; place < cells.size(); ++place) {
    const uint32_t cell = cells[place].y * grid.width + cells[place].x - population.cell_offset;
    if (!population.own_cells().has(static_cast<int>(cell))) continue;
    for (uint32_t site = population.first_site[cell]; site < population.first_site[cell + 1]; ++site) {
      sites.push_back({cell, site, place});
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
    auto susceptible = static_cast<double>(susceptible_at(population, sites));
    population.ranks().add_up({&susceptible, 1});
    if (susceptible >= seed.infected) break;
    sites = sites_in(population, map.grid, seed_cells(seed, map, reach * seed.infected));
  }
  return sites;
}

void expose(Population& population, std::span<const Site> sites, int64_t people, bool counts_as_infection,
            Random random, Ranks& ranks) {
  const std::vector<PlaceCount> elsewhere = counts_elsewhere(population, sites, ranks);
  auto susceptible = static_cast<uint64_t>(susceptible_at(population, sites));
  for (const PlaceCount& count : elsewhere) susceptible += count.susceptible;
  const uint64_t chosen = std::min<uint64_t>(people, susceptible);
  if (chosen == 0) return;
  // Evenly spaced along the susceptible, from a random start.
  auto owed = static_cast<uint64_t>(random.uniform() * static_cast<double>(susceptible));
  auto other = elsewhere.begin();
  for (const Site& site : sites) {
    for (; other != elsewhere.end() && other->place < site.place; ++other)
      owed = (owed + other->susceptible * chosen) % susceptible;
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

void join_outbreak(Population& population, const Disease& disease, std::span<const InitialShares> initial) {
  if (initial.empty()) return;
  const ClassSizes sizes = steady_sizes(disease, 0);
  // What rounding has left over so far is carried to the region's next site.
  // The virus's follows the last region's.
  std::vector<ClassSizes> owed(initial.size() + 1);
  double& virus_owed = owed.back()[0];
  const auto join_cell = [&](uint32_t cell) {
    for (uint32_t site = population.first_site[cell]; site < population.first_site[cell + 1]; ++site) {
      const uint32_t region = population.region_of_site(site);
      const InitialShares& shares = initial[region];
      const double per_size = shares.infected / (sizes[kA] + sizes[kY] + sizes[kH]);
      for (uint32_t age = 0; age < population.ages; ++age) {
        Group& group = population.group(site, age);
        const double people = group.people[kS];
        for (const Class to : {kE, kA, kY, kH, kR}) {
          double& due = owed[region][to];
          due += people * (to == kE ? shares.exposed : to == kR ? shares.removed : per_size * sizes[to]);
          const auto count =
              std::clamp<int64_t>(static_cast<int64_t>(std::floor(due + 0.5)), 0, group.people[kS]);
          due -= static_cast<double>(count);
          population.move(site, age, kS, to, count);
        }
        group.ever_infected = static_cast<uint32_t>(people) - group.people[kS];
        if (group.infected() == 0) continue;
        population.activate(cell);
        virus_owed += lingering_virus(disease, group);
        const auto units = static_cast<int64_t>(virus_owed);
        virus_owed -= static_cast<double>(units);
        population.virus_of(cell, age) += units;
        population.tallies[population.tally_of_site[population.first_site[cell]]].virus += units;
      }
    }
  };
  population.ranks().in_turn(std::span(owed), [&] {
    for (int cell = population.own_cells().begin; cell < population.own_cells().end; ++cell) join_cell(cell);
  });
  for (Tally& tally : population.tallies) tally.admissions = 0;
}

}  // namespace spreadlab::sei2hrd
