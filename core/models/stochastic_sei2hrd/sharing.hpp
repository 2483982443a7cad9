#pragma once

#include <string>

#include "core/models/stochastic_sei2hrd/population.hpp"

namespace spreadlab {
class Archive;
}

/// What takes a population out of its process: to other ranks, into a hash, or into a checkpoint.
namespace spreadlab::sei2hrd {

/// Hands the virus that has landed in the halo to the ranks that own those cells.
void hand_over_virus(Population& population);

std::string hash_of(const Population& population);

/// Stores the people and the virus. Loading works out the rest from them, but for the tallies' counts of
/// admissions, births and background deaths, which it leaves at zero.
void transfer(Archive& archive, Population& population);

}  // namespace spreadlab::sei2hrd
