#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include "core/compute/samplers.hpp"

namespace spreadlab {
class ThreadPool;
}

namespace spreadlab::sei2hrd {

/// The chances of moving 0, 1, 2, ... cells one way along one axis, from anywhere in a cell, under a
/// Gaussian whose mean distance in the plane is `mean_distance_cells`.
std::vector<double> gaussian_kernel(double mean_distance_cells);

/// How many cells a search takes at once.
inline constexpr int kStretch = 32;

/// Where emitted virus lands: in the cell dx, dy away with a chance in proportion to
/// kernel(dx) kernel(dy) weight(cell). A unit draws its column and then its row, so its cost follows the
/// kernel's width and not its area.
class Dispersal {
 public:
  /// `weights` has a value a cell, row by row, and 0 for the sea.
  Dispersal(double mean_distance_cells, std::span<const float> weights, int width, ThreadPool& pool);

  /// Calls land(cell, units) until all have landed; a cell may come twice. `source` must have weight.
  /// The sums are rounded, so about one unit in ten million finds no cell, and stays where it is.
  template <class Land>
  void scatter(Random& random, uint32_t source, int64_t units, const Land& land) const {
    const size_t x = source % width_;
    const size_t y = source / width_;
    const float* columns = &column_sums_[padded_row(y) + x];
    const auto rows = [&](int dx) { return &weights_[padded_column(x + dx) + y]; };
    const auto land_at = [&](int dx, int dy, int64_t count) {
      land(dy == kNowhere ? source : source + dy * width_ + dx, count);
    };
    // Sources come west to east, and each column lies far from the last in memory.
    const float* ahead = rows(std::min<int>(radius_ / 2, width_ - 1 - x));
    for (const int dy : {-radius_ / 3, 0, radius_ / 3}) __builtin_prefetch(ahead + dy);

    if (units <= few_units_) {
      // Columns first and rows after, a few units at a time, so that the processor overlaps the searches.
      std::array<std::pair<int, uint32_t>, 8> batch;
      for (; units > 0; units -= batch.size()) {
        const std::span moves(batch.data(), std::min<size_t>(units, batch.size()));
        for (auto& [dx, row_bits] : moves) {
          const uint64_t bits = random.bits();
          dx = search(columns, totals_[source], bits >> 32);
          row_bits = bits;
        }
        for (const auto& [dx, row_bits] : moves)
          land_at(dx, dx == kNowhere ? kNowhere : search(rows(dx), columns[dx], row_bits), 1);
      }
      return;
    }
    deal(random, units, columns, totals_[source], [&](int dx, int64_t count) {
      if (dx == kNowhere) return land_at(dx, kNowhere, count);
      if (count > few_units_ / 2)
        return deal(random, count, rows(dx), columns[dx],
                    [&](int dy, int64_t landed) { land_at(dx, dy, landed); });
      for (; count > 0; --count) land_at(dx, search(rows(dx), columns[dx], random.bits()), 1);
    });
  }

 private:
  static constexpr int kNowhere = INT32_MAX;

  /// A part of the lookup table: the kernel from `first` on.
  struct Stretch {
    std::array<float, kStretch> chances;
    int first;
  };

  size_t padded_row(size_t y) const { return y * (width_ + 2 * padding_) + padding_; }
  size_t padded_column(size_t x) const { return x * (height_ + 2 * padding_) + padding_; }
  float blurred(const float* centre) const;

  /// One unit's move along a line of weights, whose sum under the kernel is `total`.
  int search(const float* centre, float total, uint32_t random_bits) const;

  /// Many units' moves along a line: one multinomial draw, nearest cell first so that it ends early.
  template <class Take>
  void deal(Random& random, int64_t units, const float* centre, double total, const Take& take) const {
    for (int offset = 0; units > 0 && offset <= radius_ && total > 0;
         offset = offset > 0 ? -offset : 1 - offset) {
      const double weight = static_cast<double>(kernel_[std::abs(offset)]) * centre[offset];
      const int64_t count = binomial(random, units, weight / total);
      if (count > 0) take(offset, count);
      units -= count;
      total -= weight;
    }
    if (units > 0) take(kNowhere, units);
  }

  int width_;
  int height_;
  int radius_ = 0;
  int padding_ = 0;
  int64_t few_units_ = 0;  ///< Up to here, a search for each costs less than a multinomial draw.
  std::vector<float> kernel_;
  std::vector<Stretch> stretches_;  ///< The kernel again, laid out for searching, nearest first.
  std::vector<float> weights_;      ///< Column by column, with `padding_` zeros at both ends of each.
  std::vector<float> column_sums_;  ///< The weights under the kernel north to south; padded rows.
  std::vector<float> totals_;       ///< The weights under the whole kernel.
};

}  // namespace spreadlab::sei2hrd
