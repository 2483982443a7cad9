#pragma once

#include <memory>

#include "core/models/model.hpp"
#include "core/models/stochastic_sei2hrd/disease.hpp"

namespace spreadlab::sei2hrd {

const ModelSpec& model();

/// A report's columns after those of the classes.
enum Column : uint8_t {
  kNewInfections = kClasses,
  kAdmissions,
  kBirths,
  kBackgroundDeaths,
  kVirus,
  kBeds,
  kOverCapacity,
  kDaysOverCapacity,
  kColumns,
};

std::unique_ptr<Simulation> make_simulation(const Setup& setup);

}  // namespace spreadlab::sei2hrd
