#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/compute/samplers.hpp"

namespace spreadlab {
class ThreadPool;
}

namespace spreadlab::sei2hrd {

/// The chances of moving 0, 1, 2, ... cells one way along one axis, from anywhere in a cell, under a
/// Gaussian whose mean distance in the plane is `mean_distance_cells`.
std::vector<double> gaussian_kernel(double mean_distance_cells);

/// Where emitted virus lands: in the cell dx, dy away with a chance in proportion to
/// kernel(dx) kernel(dy) weight(cell). A unit draws its column and then its row, so its cost follows the
/// kernel's width and not its area.
class Dispersal {
 public:
  /// `weights` has a value a cell, row by row, and 0 for the sea.
  Dispersal(double mean_distance_cells, std::span<const float> weights, int width, ThreadPool& pool);

  /// Calls land(cell, units) until all units from `source` have landed. It may name a cell twice.
  template <class Land>
  void scatter(Random& random, uint32_t source, int64_t units, const Land& land) const {
    const size_t x = source % width_;
    const size_t y = source / width_;
    const float* columns = &column_sums_[padded_row(y) + x];
    // Sources come west to east, and each column lies far from the last in memory.
    const float* ahead = &weights_[padded_column(std::min<size_t>(x + radius_ / 2, width_ - 1)) + y];
    for (const int dy : {-radius_ / 3, 0, radius_ / 3}) __builtin_prefetch(ahead + dy);
    // The sums are rounded, so about one unit in ten million finds no cell. It stays where it is.
    int64_t left_over = 0;
    const auto to_column = [&](int dx, int64_t count) {
      const auto to_cell = [&](int dy, int64_t landed) { land(source + dy * width_ + dx, landed); };
      left_over += deal(random, count, &weights_[padded_column(x + dx) + y], columns[dx], to_cell);
    };
    const int64_t without_column = deal(random, units, columns, totals_[source], to_column);
    if (left_over + without_column > 0) land(source, left_over + without_column);
  }

 private:
  struct Tap {
    int offset;
    float chance;
  };

  size_t padded_row(size_t y) const { return y * (width_ + 2 * radius_) + radius_; }
  size_t padded_column(size_t x) const { return x * (height_ + 2 * radius_) + radius_; }
  float blurred(const float* centre) const;

  /// A multinomial draw along one line: a binomial for each cell while there are many units to a cell,
  /// then a search for each unit. Returns the units that rounding left over.
  template <class Take>
  int64_t deal(Random& random, int64_t units, const float* centre, double total, const Take& take) const {
    const auto weight = [&](const Tap& tap) { return static_cast<double>(tap.chance) * centre[tap.offset]; };
    const Tap* next = taps_.data();
    const Tap* const end = next + taps_.size();
    for (; next != end && units > few_units_; ++next) {
      const int64_t count =
          weight(*next) > 0 && total > 0 ? binomial(random, units, weight(*next) / total) : 0;
      if (count > 0) take(next->offset, count);
      units -= count;
      total -= weight(*next);
    }
    int64_t left_over = total > 0 ? 0 : units;
    for (units -= left_over; units > 0; --units) {
      double rest = random.uniform() * total;
      const Tap* tap = next;
      while (tap != end && (rest -= weight(*tap)) >= 0) ++tap;
      if (tap == end) {
        ++left_over;
      } else {
        take(tap->offset, 1);
      }
    }
    return left_over;
  }

  int width_;
  int height_;
  int radius_ = 0;
  int64_t few_units_ = 0;
  std::vector<Tap> taps_;           ///< The lookup table, nearest first, so that searches end early.
  std::vector<float> weights_;      ///< Column by column, with `radius_` zeros at both ends of each.
  std::vector<float> column_sums_;  ///< The weights under the kernel north to south; padded rows.
  std::vector<float> totals_;       ///< The weights under the whole kernel.
};

}  // namespace spreadlab::sei2hrd
