#pragma once

#include <span>
#include <vector>

#include "core/compute/random.hpp"
#include "core/models/initial.hpp"
#include "core/models/placement.hpp"
#include "core/models/stochastic_sei2hrd/population.hpp"

/// Infections that come from outside the virus field: seeds and travellers.
namespace spreadlab::sei2hrd {

struct Site {
  uint32_t cell = 0;
  uint32_t index = 0;
  uint32_t place = 0;  ///< Where its cell came in the list, which may hold other ranks' cells too.
};

/// Those that are the population's own.
std::vector<Site> sites_in(const Population& population, const CellGrid& grid,
                           std::span<const CellPeople> cells);

/// Throws InputError as check_seed does, and for a seed of part of a person.
void check_whole_seed(const Seed& seed, const Map& map);

/// The sites of the seed's region, or the nearest to its position that have enough susceptible people.
std::vector<Site> sites_of_seed(const Population& population, const Map& map, const Seed& seed);

/// Moves `people` from S to E, or all if there are fewer. Each susceptible person is as likely to be chosen.
/// `ranks` are those that have some of the sites.
void expose(Population& population, std::span<const Site> sites, int64_t people, bool counts_as_infection,
            Random random, Ranks& ranks = Ranks::alone());

/// Moves each region's initial shares out of S, to the nearest person. The infected fill A, Y and H as in an
/// outbreak that neither grows nor shrinks.
void join_outbreak(Population& population, const Disease& disease, std::span<const InitialShares> initial);

}  // namespace spreadlab::sei2hrd
