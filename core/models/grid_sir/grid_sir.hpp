#pragma once

#include <memory>

#include "core/compute/stepper.hpp"
#include "core/models/model.hpp"

namespace spreadlab::grid_sir {

const ModelSpec& model();

std::unique_ptr<Simulation> make_fast(const Setup& setup, Tiling tiling = {});

/// The same scenario on the double-precision solver.
std::unique_ptr<Simulation> make_reference(const Setup& setup);

}  // namespace spreadlab::grid_sir
