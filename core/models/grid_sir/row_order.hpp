#pragma once

#include <algorithm>

#include "core/compute/thread_pool.hpp"

namespace spreadlab::grid_sir {

/// Calls step_row(y, step) once for each row and step, after that row and the two beside it have had the step
/// before. So the result is that of stepping the whole grid between two buffers, but a row takes several
/// steps while it is in the cache, which spares the reference most of its waiting for memory.
template <class StepRow>
void step_rows(int height, int steps, ThreadPool& pool, const StepRow& step_row) {
  constexpr int kDepth = 8;
  constexpr int kBand = 8 * kDepth;
  for (int first = 0; first < steps; first += kDepth) {
    const int depth = std::min(kDepth, steps - first);
    // The rows from `top` up to `bottom`, and `growth` more at either end with each step.
    const auto sweep = [&](int top, int bottom, int growth) {
      for (int front = top; front < bottom + 2 * depth; ++front) {
        for (int step = 0, y = front; step < depth; ++step, --y) {
          if (y >= std::max(top - growth * step, 0) && y < std::min(bottom + growth * step, height))
            step_row(y, first + step);
        }
      }
    };
    // First the bands, which narrow as they go, and then the wedges left between them.
    const int bands = (height + kBand - 1) / kBand;
    pool.for_each(bands, [&](int band) { sweep(band * kBand, (band + 1) * kBand, -1); });
    pool.for_each(bands + 1, [&](int band) { sweep(band * kBand, band * kBand, 1); });
  }
}

}  // namespace spreadlab::grid_sir
