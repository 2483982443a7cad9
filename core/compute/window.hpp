#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/compute/cell_layout.hpp"
#include "core/compute/stencil.hpp"

namespace spreadlab {

/// Columns from `left` up to `right`, both multiples of CellLayout::kGroup; rows from `top` up to `bottom`.
struct Tile {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;
};

/// `depth` steps from `planes.state` into `next`.
struct Pass {
  const CellLayout& layout;
  const StencilKernel& kernel;
  StencilPlanes& planes;
  std::vector<Plane>& next;
  int64_t first_step;
  int depth;
};

/// One thread's scratch rows, small enough to stay in its cache. The window slides down a tile:
///   1. copy in the next few rows, with a halo as wide as the pass is deep;
///   2. take every step of the pass, each one row behind the step before, which has just made its input;
///   3. copy out the rows that have had the last step.
/// Halos are computed by both tiles that share them, so tiles need nothing from each other, and a cell
/// meets the same arithmetic however the grid is cut up.
class Window {
 public:
  Window(const StencilPlanes& planes, int rows_per_call, int depth);

  /// The cache that a window of one more step takes.
  static size_t bytes_per_step(const StencilPlanes& planes);

  void slide(const Pass& pass, const Tile& tile);

 private:
  /// Where a row holds stored cells, in window columns.
  struct Extent {
    int begin = 0;
    int end = 0;
  };

  /// Rows that are reused in turn. Any row number from -kMaxDepth * 4 on has a slot.
  struct Ring {
    std::vector<float*> slots;  ///< Listed twice over, so that neighbours are adjacent.
    int size = 0;

    int slot(int row) const { return (row + size * kMaxDepth * 4) % size; }
    float* const* from(int row) const { return &slots[slot(row)]; }
  };

  /// One of the steps, for the rows that are due.
  struct Level {
    RowJob job;
    int end = 0;
    StepRows step = nullptr;
  };

  void copy_in(const Pass& pass, const Tile& tile, int y);
  void copy_out(const Pass& pass, const Tile& tile, int y);
  void list_upcoming(const Pass& pass, const Tile& tile, int front);
  Level plan_level(const Pass& pass, const Tile& tile, int level, int first_row) const;
  void step_levels(int levels, int lanes);

  Plane memory_;
  Ring state_;  ///< Row y after t steps is at y - t.
  Ring coefficients_;
  std::vector<Extent> extents_;  ///< Beside coefficients_.slots.
  std::vector<const float*> upcoming_;
  std::array<Level, kMaxDepth> levels_{};
  int origin_ = 0;  ///< The grid column of the window's first.
  int width_ = 0;
};

}  // namespace spreadlab
