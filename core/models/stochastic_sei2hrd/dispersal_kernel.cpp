#include <algorithm>
#include <cmath>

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
  few_units_ = 2 + radius_;
  for (int cells = 0; cells <= radius_; ++cells) {
    taps_.push_back({cells, static_cast<float>(kernel[cells])});
    if (cells > 0) taps_.push_back({-cells, static_cast<float>(kernel[cells])});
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
  double sum = static_cast<double>(taps_[0].chance) * centre[0];
  for (size_t i = 1; i < taps_.size(); i += 2) {
    const Tap& tap = taps_[i];
    sum += tap.chance * (static_cast<double>(centre[tap.offset]) + centre[-tap.offset]);
  }
  return static_cast<float>(sum);
}

}  // namespace spreadlab::sei2hrd
