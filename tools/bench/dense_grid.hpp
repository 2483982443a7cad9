#pragma once

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "core/compute/plane.hpp"
#include "tools/bench/plain_loops.hpp"

namespace spreadlab::bench {

/// Arrays for the plain loops, in the same huge pages as Spreadlab's, and staggered so that they do not
/// compete for the same cache sets.
class Arrays {
 public:
  Arrays(int count, size_t cells) : stride_((cells + 1023) / 1024 * 1024 + 80), memory_(count * stride_) {}
  float* operator[](int which) { return memory_.data() + which * stride_; }
  PlainFields fields(int first) { return {(*this)[first], (*this)[first + 1], (*this)[first + 2]}; }

 private:
  size_t stride_;
  Plane memory_;
};

/// The work that every contestant of the classic suite does. Each reads all five coefficients per cell.
namespace dense {

inline constexpr int kWidth = 2944;
inline constexpr int kHeight = 1792;
inline constexpr int kSteps = 96;
inline constexpr int kHalideSteps = 16;  ///< Fused in its best schedule.
inline constexpr double kGigaUpdates = 1e-9 * kWidth * kHeight * kSteps;

/// S, I, R, beta, gamma, dS, dI and dR, uneven enough that a contestant who skipped a term would disagree.
inline float value(int which, int x, int y) {
  constexpr std::array<float, 8> kLargest = {0.9F, 0.02F, 0.02F, 0.04F, 0.01F, 0.1F, 0.2F, 0.1F};
  const bool on_ring = x <= 0 || y <= 0 || x >= kWidth - 1 || y >= kHeight - 1;
  if (which >= 3 && on_ring) return 0;
  return kLargest[which] * (1 - static_cast<float>((x * 7 + y * 13 + which * 5) & 31) / 64);
}

/// The same work for whole programs. A number in a scenario becomes a coefficient per cell all the same.
inline std::string scenario(int days, int width = kWidth, int height = kHeight) {
  return fmt::format(R"({{"version": 1, "model": "classic-grid-sir", "days": {0}, "report_every": {0},
      "parameters": {{"width": {1}, "height": {2}}},
      "grids": {{"S": 0.9, "I": 0.02, "R": 0.02, "beta": 0.04, "gamma": 0.01, "dS": 0.1, "dI": 0.2, "dR": 0.1}}}})",
                     days, width, height);
}

/// The plain loop on that work.
class Plain {
 public:
  Plain() : arrays_(11, size_t{kWidth} * kHeight), now_(arrays_.fields(0)), next_(arrays_.fields(8)) {
    for (int which = 0; which < 11; ++which) {
      for (int c = 0; c < kWidth * kHeight; ++c) arrays_[which][c] = value(which % 8, c % kWidth, c / kWidth);
    }
  }

  void run(int threads) {
    const PlainClassic grid{kWidth, kHeight, arrays_[3], arrays_[4], arrays_[5], arrays_[6], arrays_[7]};
    for (int step = 0; step < kSteps; ++step) {
      plain_step(grid, now_, next_, threads);
      std::swap(now_, next_);
    }
  }

  /// The largest difference from value_at(field, x, y).
  template <class Other>
  float difference(const Other& value_at) const {
    float largest = 0;
    int field = 0;
    for (const float* values : {now_.s, now_.i, now_.r}) {
      for (int c = 0; c < kWidth * kHeight; ++c) {
        const float gap = std::abs(values[c] - value_at(field, c % kWidth, c / kWidth));
        if (!(gap <= largest)) largest = std::isnan(gap) ? INFINITY : gap;
      }
      ++field;
    }
    return largest;
  }

 private:
  Arrays arrays_;
  PlainFields now_;
  PlainFields next_;
};

inline constexpr float kAgreement = 1e-5F;

}  // namespace dense
}  // namespace spreadlab::bench
