#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/compute/cell_layout.hpp"
#include "core/compute/plane.hpp"
#include "core/compute/window.hpp"

namespace spreadlab {

class ThreadPool;

/// Cuts the part of a grid that can change into tiles, and the tiles into batches for threads.
/// Allocates only when it is made.
class TilePlan {
 public:
  TilePlan(const CellLayout& layout, int tile_width, int threads);

  /// Plans for the next `steps` steps, taken `depth` at a time. A value travels a cell a step, so
  /// whatever lies further than that from every cell that is or has been other than zero is left out.
  void update(std::span<const Plane> state, int steps, int depth, ThreadPool& pool);

  /// Leaves nothing out from now on.
  void include_everything();

  /// Batches come largest first, so that threads which take them in turn finish together.
  int batches() const { return static_cast<int>(batch_starts_.size()) - 1; }
  std::span<const Tile> batch(int index) const {
    return {tiles_.data() + batch_starts_[index], tiles_.data() + batch_starts_[index + 1]};
  }

 private:
  static constexpr int kBlockRows = 8;

  /// A tile's width of columns by kBlockRows rows.
  struct Block {
    int stored = 0;  ///< Cells, of this rank's own rows.
    int live_left = INT32_MAX;
    int live_right = 0;
    int left = 0;  ///< The columns to step; none if the two are equal.
    int right = 0;

    int64_t work() const { return left < right ? std::min(stored, (right - left) * kBlockRows) : 0; }
  };

  Block& block(int strip, int band) { return blocks_[static_cast<size_t>(strip) * bands_ + band]; }
  void find_live(std::span<const Plane> state, int band);
  void widen_live(int steps);
  void cut(int depth);

  const CellLayout& layout_;
  int threads_;
  int strips_;
  int strip_width_;
  int bands_;
  std::vector<Block> blocks_;
  std::vector<Tile> tiles_;
  std::vector<int> batch_starts_;
};

}  // namespace spreadlab
