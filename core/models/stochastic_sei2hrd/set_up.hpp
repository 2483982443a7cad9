#pragma once

#include <vector>

#include "core/base/memory.hpp"
#include "core/models/model.hpp"
#include "core/models/stochastic_sei2hrd/dispersal.hpp"
#include "core/models/stochastic_sei2hrd/population.hpp"

/// From a scenario to the parts of a run. All of these throw InputError.
namespace spreadlab::sei2hrd {

std::vector<double> beds_by_region(const Setup& setup);

/// With a halo as deep as the virus travels in a step.
Holding make_holding(const Setup& setup);

MemoryClaim claim_memory(const Setup& setup, const Holding& holding, size_t ages);

/// One for each of kInfectious, or one for both.
std::vector<Dispersal> make_dispersal(const Setup& setup, const Population& population);

}  // namespace spreadlab::sei2hrd
