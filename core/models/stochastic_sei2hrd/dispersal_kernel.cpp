#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/compute/math.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/models/stochastic_sei2hrd/dispersal.hpp"

namespace spreadlab::sei2hrd {
namespace {

/// Beyond this lie 7 units in a million.
constexpr double kReachInSigmas = 4.5;

/// The Gaussian density integrated twice from far away: the mean overshoot of a move past `distance`.
double overshoot(double distance, double sigma) {
  const double z = distance / sigma;
  return sigma * math::exp(-z * z / 2) / std::sqrt(2 * math::kPi) -
         distance * math::erfc(z / std::sqrt(2.0)) / 2;
}

/// Running sums of a stretch's products, laid out in rows of four: down each column, then across the columns.
/// The vectors are four wide on every target, so the sums have the same bits.
class StretchSums {
 public:
  StretchSums(const float* chances, const float* weights) {
#pragma GCC unroll 8
    for (int row = 0; row < kRows; ++row) {
      const Row products = load(chances + 4 * row) * load(weights + 4 * row);
      down_[row] = row == 0 ? products : down_[row - 1] + products;
    }
    const Row& sums = down_[kRows - 1];
    across_ = {0, sums[0], sums[0] + sums[1], sums[0] + sums[1] + sums[2],
               sums[0] + sums[1] + sums[2] + sums[3]};
  }

  float total() const { return across_[4]; }

  /// The product within which `part` of the total is reached. It takes no branch, as none could be foreseen.
  int find(float part) const {
    const int column = (part >= across_[1]) + (part >= across_[2]) + (part >= across_[3]);
    const float rest = part - across_[column];
    auto minus_rows = down_[0] <= rest;
#pragma GCC unroll 8
    for (int row = 1; row < kRows - 1; ++row) minus_rows += down_[row] <= rest;
    return column - 4 * minus_rows[column];
  }

 private:
  static constexpr int kRows = kStretch / 4;
  using Row = float __attribute__((vector_size(16)));

  static Row load(const float* values) {
    Row row;
    std::memcpy(&row, values, sizeof row);
    return row;
  }

  Row down_[kRows];
  std::array<float, 5> across_;
};

}  // namespace

std::vector<double> gaussian_kernel(double mean_distance_cells) {
  if (mean_distance_cells < 1e-9) return {1};
  const double sigma = mean_distance_cells * std::sqrt(2 / math::kPi);
  std::vector<double> kernel(static_cast<size_t>(std::ceil(kReachInSigmas * sigma)) + 1);
  // Integrating over the source cell and the target cell leaves a second difference.
  for (size_t i = 0; i < kernel.size(); ++i) {
    const auto cells = static_cast<double>(i);
    kernel[i] = overshoot(cells - 1, sigma) - 2 * overshoot(cells, sigma) + overshoot(cells + 1, sigma);
  }
  return kernel;
}

Dispersal::Dispersal(double mean_distance_cells, std::span<const float> weights, int width, ThreadPool& pool)
    : width_(width), height_(static_cast<int>(weights.size() / width)) {
  const std::vector<double> kernel = gaussian_kernel(mean_distance_cells);
  radius_ = std::min(static_cast<int>(kernel.size()), std::max(width_, height_)) - 1;
  padding_ = radius_ + kStretch;
  few_units_ = 4 + 3 * radius_;
  kernel_.assign(kernel.begin(), kernel.begin() + radius_ + 1);
  for (int i = 0; i * kStretch - kStretch / 2 <= radius_; i = i > 0 ? -i : 1 - i) {
    Stretch stretch{{}, i * kStretch - kStretch / 2};
    for (int k = 0; k < kStretch; ++k) {
      const int cells = std::abs(stretch.first + k);
      stretch.chances[k] = cells <= radius_ ? kernel_[cells] : 0;
    }
    stretches_.push_back(stretch);
  }

  weights_.resize(padded_column(width_));
  column_sums_.resize(padded_row(height_));
  totals_.resize(weights.size());
  pool.for_each(width_, [&](int x) {
    float* column = &weights_[padded_column(x)];
    for (int y = 0; y < height_; ++y) column[y] = weights[static_cast<size_t>(y) * width_ + x];
    for (int y = 0; y < height_; ++y) column_sums_[padded_row(y) + x] = blurred(column + y);
  });
  pool.for_each(height_, [&](int y) {
    for (int x = 0; x < width_; ++x) {
      const size_t cell = static_cast<size_t>(y) * width_ + x;
      if (weights[cell] > 0) totals_[cell] = blurred(&column_sums_[padded_row(y) + x]);
    }
  });
}

float Dispersal::blurred(const float* centre) const {
  double sum = 0;
  for (const Stretch& stretch : stretches_)
    sum += StretchSums(stretch.chances.data(), centre + stretch.first).total();
  return static_cast<float>(sum);
}

int Dispersal::search(const float* centre, float total, uint32_t random_bits) const {
  double rest = (random_bits + 0.5) * 0x1p-32 * total;
  for (const Stretch& stretch : stretches_) {
    const StretchSums sums(stretch.chances.data(), centre + stretch.first);
    if (rest < sums.total()) {
      const int k = sums.find(static_cast<float>(rest));
      return stretch.chances[k] * centre[stretch.first + k] > 0 ? stretch.first + k : kNowhere;
    }
    rest -= sums.total();
  }
  return kNowhere;
}

}  // namespace spreadlab::sei2hrd
