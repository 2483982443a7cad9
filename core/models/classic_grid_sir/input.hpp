#pragma once

#include <array>

#include "core/base/memory.hpp"
#include "core/compute/cell_layout.hpp"
#include "core/compute/plane.hpp"
#include "core/models/classic_grid_sir/classic_kernel.hpp"
#include "core/models/model.hpp"

namespace spreadlab::classic {

/// A scenario's eight grids, ready to step. Coefficients are per substep, and zero on the outer ring,
/// which holds it fixed.
struct Input {
  CellLayout layout;
  std::array<Plane, kFields> state;
  std::array<Plane, kCoefficients> coefficients;
  int substeps = 1;
  MemoryClaim memory;  ///< For the whole run.
};

/// Throws InputError for grids of different sizes and for unstable coefficients.
Input read_input(const Setup& setup);

}  // namespace spreadlab::classic
