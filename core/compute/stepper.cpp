#include "core/compute/stepper.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "core/compute/thread_pool.hpp"

namespace spreadlab {
namespace {

size_t level2_cache_bytes() {
#ifdef _SC_LEVEL2_CACHE_SIZE
  if (const long bytes = sysconf(_SC_LEVEL2_CACHE_SIZE); bytes > 0) return bytes;
#endif
  return size_t{2} << 20;  // A browser does not tell, and its narrow vectors ask little of the cache.
}

int depth_for_cache(const StencilPlanes& planes) {
  // With fewer steps a pass, memory costs more than spilling into the third-level cache does.
  constexpr int kLeastDepth = 16;
  return std::clamp<int>(level2_cache_bytes() * 3 / 4 / Window::bytes_per_step(planes), kLeastDepth,
                         kMaxDepth);
}

}  // namespace

Stepper::Stepper(const CellLayout& layout, StencilKernel kernel, StencilPlanes planes, ThreadPool& pool,
                 Tiling tiling)
    : layout_(layout),
      kernel_(kernel),
      pool_(pool),
      planes_(std::move(planes)),
      plan_(layout, tiling.width, pool.threads()) {
  for (Plane& plane : planes_.state) {
    if (plane.empty()) plane = Plane(layout.size());
    next_.emplace_back(layout.size());
  }
  planes_.tally = Plane(layout.size());
  if (!kernel.zero_stays_zero) plan_.include_everything();
  depth_ = tiling.depth > 0 ? tiling.depth : depth_for_cache(planes_);
  for (int thread = 0; thread < pool.threads(); ++thread) windows_.emplace_back(planes_, kernel.rows, depth_);
}

void Stepper::step(int steps) {
  plan_.update(planes_.state, steps, std::min(steps, depth_), pool_);
  for (int passes = (steps + depth_ - 1) / depth_; passes > 0; --passes) {
    const Pass pass{layout_, kernel_, planes_, next_, steps_taken_, (steps + passes - 1) / passes};
    std::atomic<int> taken = 0;
    pool_.for_each(std::min(pool_.threads(), plan_.batches()), [&](int window) {
      for (int batch = taken++; batch < plan_.batches(); batch = taken++) {
        for (const Tile& tile : plan_.batch(batch)) windows_[window].slide(pass, tile);
      }
    });
    planes_.state.swap(next_);
    steps_taken_ += pass.depth;
    steps -= pass.depth;
  }
}

}  // namespace spreadlab
