#pragma once

#include <vector>

#include "core/compute/plane.hpp"

namespace spreadlab {

/// The most steps that one pass over memory takes, and the widest tile.
inline constexpr int kMaxDepth = 32;
inline constexpr int kMaxTileWidth = 736;

/// Floats from one plane to the next in a window row: a tile, its two halos and a margin of zeros. It is
/// a constant so that kernels reach every plane from one pointer, and an odd number of cache lines so
/// that planes do not compete for the same cache sets.
inline constexpr int kWindowStride = kMaxTileWidth + 2 * kMaxDepth + 16;

/// Arithmetic on subnormal floats is a hundred times slower, and WebAssembly cannot switch them off. So
/// values below kTiny become zero on every kCutEvery-th step. At 2^-60, the product of two survivors is
/// still normal, and a front travels within 0.3% of its speed without the cut.
inline constexpr float kTiny = 0x1p-60F;
inline constexpr int kCutEvery = 4;

inline constexpr int kMaxRows = 4;
inline constexpr int kMaxFields = 3;

/// One step of a few rows inside a window.
struct RowJob {
  /// The row above, the rows to step, and the row below. Each result replaces the row above its own.
  float* const* state;
  /// The row above and the rows to step: the tally, then the coefficients.
  float* const* coefficients;
  const float* upcoming[2];  ///< Memory to fetch meanwhile, as long as the rows.

  int next;  ///< The first column not yet stepped.
  /// What is handed on from the west. Zero will do at first: a job starts at a coast or in a spare halo cell.
  float west[kMaxRows][kMaxFields] = {};
};

/// Carries a job on up to a column.
using StepRows = void (*)(RowJob&, int until);

/// A five-point rule, compiled for this processor. It must leave a cell whose coefficients are all zero
/// as it is.
struct StencilKernel {
  int rows = 1;  ///< Rows a call steps.
  int lanes = 1;
  bool zero_stays_zero = false;  ///< If so, parts of the grid where all is zero are skipped.
  StepRows step = nullptr;
  StepRows step_and_cut = nullptr;
};

/// What a kernel works on, in the order that its rule names them.
struct StencilPlanes {
  std::vector<Plane> state;
  std::vector<CellValues> coefficients;
  Plane tally;  ///< Adds up what the rule counts, such as new infections.
};

}  // namespace spreadlab
