#pragma once

#include <array>
#include <cstdint>

#include "core/geo/map.hpp"
#include "core/measures/restrictions.hpp"
#include "core/models/stochastic_sei2hrd/climate.hpp"
#include "core/models/stochastic_sei2hrd/disease.hpp"
#include "core/models/stochastic_sei2hrd/dispersal.hpp"
#include "core/models/stochastic_sei2hrd/population.hpp"

namespace spreadlab::sei2hrd {

/// All that a step reads.
struct Conditions {
  const Map& map;
  const Disease& disease;
  const Climate& climate;
  const Restrictions& restrictions;
  std::span<const double> vaccination_rates;      ///< Per day, by region.
  std::span<const double> relative_transmission;  ///< By region.
  std::array<const Dispersal*, 2> dispersal;      ///< For each of kInfectious; they may be one and the same.
  uint64_t seed;
};

/// Takes step number `step`, in place and without allocating. Returns false if births have taken some
/// place past Block::kMostPeople, after which no further step may be taken.
bool take_step(Population& population, const Conditions& conditions, uint32_t step, ThreadPool& pool);

}  // namespace spreadlab::sei2hrd
