#include "core/compute/tile_plan.hpp"

#include <cstring>

#include "core/compute/thread_pool.hpp"

namespace spreadlab {
namespace {

constexpr int kGroup = CellLayout::kGroup;

int divide_up(int value, int divisor) { return (value + divisor - 1) / divisor; }

bool group_is_zero(std::span<const Plane> state, size_t index) {
  uint64_t bits = 0;
  for (const Plane& plane : state) {
    uint64_t words[kGroup / 2];
    std::memcpy(words, plane.data() + index, sizeof(words));
    for (const uint64_t word : words) bits |= word;
  }
  return bits == 0;
}

}  // namespace

TilePlan::TilePlan(const CellLayout& layout, int tile_width, int threads)
    : layout_(layout),
      threads_(threads),
      strips_(divide_up(layout.padded_width(), tile_width)),
      strip_width_(divide_up(layout.padded_width() / kGroup, strips_) * kGroup),
      bands_(divide_up(layout.height(), kBlockRows)),
      blocks_(static_cast<size_t>(strips_) * bands_) {
  for (int y = layout.rows().own().begin; y < layout.rows().own().end; ++y) {
    for (const CellLayout::Span& span : layout.row(y)) {
      for (int x = span.begin; x < span.end; x += kGroup)
        block(x / strip_width_, y / kBlockRows).stored += kGroup;
    }
  }
  tiles_.reserve(blocks_.size());
  batch_starts_.reserve(blocks_.size() + 2);
}

void TilePlan::update(std::span<const Plane> state, int steps, int depth, ThreadPool& pool) {
  pool.for_each(bands_, [&](int band) { find_live(state, band); });
  widen_live(steps);
  cut(depth);
}

void TilePlan::include_everything() {
  for (int strip = 0; strip < strips_; ++strip) {
    for (int band = 0; band < bands_; ++band) {
      block(strip, band).live_left = strip * strip_width_;
      block(strip, band).live_right = (strip + 1) * strip_width_;
    }
  }
}

// Live columns never shrink: the other of the two state buffers may still hold values there.
void TilePlan::find_live(std::span<const Plane> state, int band) {
  for (int y = band * kBlockRows; y < (band + 1) * kBlockRows; ++y) {
    for (const CellLayout::Span& span : layout_.row(y)) {
      for (int x = span.begin; x < span.end; x += kGroup) {
        Block& here = block(x / strip_width_, band);
        if (x >= here.live_left && x < here.live_right) {
          x = here.live_right - kGroup;
        } else if (!group_is_zero(state, span.index + x - span.begin)) {
          here.live_left = std::min(here.live_left, x);
          here.live_right = std::max(here.live_right, x + kGroup);
        }
      }
    }
  }
}

void TilePlan::widen_live(int steps) {
  steps = std::min(steps, std::max(layout_.width(), layout_.height()));
  const int columns = divide_up(steps, kGroup) * kGroup;
  const int bands = divide_up(steps, kBlockRows);
  for (int strip = 0; strip < strips_; ++strip) {
    for (int band = 0; band < bands_; ++band) {
      const Block& source = block(strip, band);
      if (source.live_right == 0) continue;
      const int left = std::max(source.live_left - columns, 0);
      const int right = std::min(source.live_right + columns, layout_.padded_width());
      for (int s = left / strip_width_; s * strip_width_ < right; ++s) {
        const int strip_left = std::max(left, s * strip_width_);
        const int strip_right = std::min(right, (s + 1) * strip_width_);
        for (int b = std::max(band - bands, 0); b <= std::min(band + bands, bands_ - 1); ++b) {
          Block& target = block(s, b);
          target.left = target.right == 0 ? strip_left : std::min(target.left, strip_left);
          target.right = std::max(target.right, strip_right);
        }
      }
    }
  }
}

void TilePlan::cut(int depth) {
  int64_t remaining = 0;
  for (const Block& each : blocks_) remaining += each.work();
  // Every cut costs `depth` rows of halo, so there are few: each round of batches takes three quarters
  // of what is left, until batches would be little more than halo.
  const int64_t smallest = int64_t{3} * depth * strip_width_;
  const auto batch_size = [&] {
    const int64_t even = remaining / threads_ + 1;
    return threads_ > 1 && even / 4 >= smallest ? even * 3 / 4 : std::max(even, smallest / 3);
  };

  const Range own = layout_.rows().own();
  tiles_.clear();
  batch_starts_.assign(1, 0);
  int64_t size = batch_size();
  int64_t taken = 0;
  for (int strip = 0; strip < strips_; ++strip) {
    bool open = false;
    for (int band = 0; band < bands_; ++band) {
      const Block& here = block(strip, band);
      if (here.work() == 0) {
        open = false;
        continue;
      }
      if (!open) tiles_.push_back({here.left, here.right, std::max(band * kBlockRows, own.begin), 0});
      Tile& tile = tiles_.back();
      tile = {std::min(tile.left, here.left), std::max(tile.right, here.right), tile.top,
              std::min((band + 1) * kBlockRows, own.end)};
      taken += here.work();
      remaining -= here.work();
      open = taken < size && remaining > 0;
      if (open) continue;
      batch_starts_.push_back(tiles_.size());
      taken = 0;
      if (batches() % threads_ == 0) size = batch_size();
    }
  }
}

}  // namespace spreadlab
