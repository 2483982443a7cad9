#pragma once

#include <memory>

#include "core/compute/stepper.hpp"
#include "core/models/model.hpp"

namespace spreadlab::classic {

const ModelSpec& model();

std::unique_ptr<Simulation> make_fast(const Setup& setup, Tiling tiling = {});

}  // namespace spreadlab::classic
