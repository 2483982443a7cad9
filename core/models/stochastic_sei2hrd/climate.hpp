#pragma once

#include <cstdint>
#include <vector>

#include "core/compute/math.hpp"

namespace spreadlab {
struct Setup;
}  // namespace spreadlab

namespace spreadlab::sei2hrd {

/// How well each cell suits the virus through the year.
class Climate {
 public:
  /// Throws InputError for a temperature file that does not fit the map.
  explicit Climate(const Setup& setup);

  /// Keeps only these cells, and counts from the first of them.
  void keep(uint32_t first, uint32_t cells);

  void begin_day(int day);

  bool same_everywhere() const { return mean_celsius_.size() == 1; }

  /// T: 1 at the best temperature, falling towards 0 on both sides.
  double match(uint32_t cell) const {
    const double mean_celsius = mean_celsius_[same_everywhere() ? 0 : cell];
    const double widths = (mean_celsius + season_celsius_ - optimum_celsius_) / width_celsius_;
    return math::exp(-widths * widths / 2);
  }

 private:
  std::vector<float> mean_celsius_;  ///< Over the year: one value, or one a cell.
  float optimum_celsius_;
  double width_celsius_;
  double swing_celsius_;
  double warmest_day_;  ///< Counted from day 0 of the run.
  double season_celsius_ = 0;
};

}  // namespace spreadlab::sei2hrd
