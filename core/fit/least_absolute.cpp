// A run of the model is dear, and tells how every prediction moves, which L-BFGS-B alone would not use. So:
//   1. one run gives the loss, its slope and an estimate of its curvature;
//   2. L-BFGS-B finds the least of that quadratic within the bounds, and the next run is made there;
//   3. where such steps stop helping before they have converged, L-BFGS-B goes on with the loss itself.

#include "core/fit/least_absolute.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/cases/cases.hpp"

namespace spreadlab::fit {
namespace {

constexpr size_t kUnknowns = Lanes::kCount - 1;
constexpr double kTolerance = 1e-6;
constexpr int kMostSteps = 30;

struct Quadratic {
  Values at;
  double loss = 0;
  std::array<double, kUnknowns> slope{};
  std::array<std::array<double, kUnknowns>, kUnknowns> curvature{};

  double change(const Values& to, double damping) const {
    double sum = 0;
    for (size_t j = 0; j < kUnknowns; ++j) {
      double bend = 0;
      for (size_t k = 0; k < kUnknowns; ++k) bend += curvature[j][k] * (to[k] - at[k]);
      sum += (to[j] - at[j]) * (slope[j] + damping * bend / 2);
    }
    return sum;
  }
};

/// The curvature of a mean absolute error is twice the density of errors at zero. For errors in proportion to
/// the values that is about one over the mean relative error, over the value.
Quadratic expand(const PredictLanes& predict, const Values& data, double count, const Values& at) {
  constexpr double kStep = 1e-8;
  std::vector<Values> points(Lanes::kCount, at);
  for (size_t k = 0; k < kUnknowns; ++k) points[k + 1][k] += kStep;
  const std::vector<Lanes>& model = predict(points);
  Quadratic result{at};
  Lanes slope;
  std::array<Lanes, kUnknowns> curvature;
  double relative_error = 0;
  for (size_t n = 0; n < data.size(); ++n) {
    if (!is_known(data[n])) continue;
    const double value = model[n].values[0];
    const Lanes moved{model[n].values - value};
    const double error = value - data[n];
    const double per_size = 1 / (value + data[n] + 1e-9);
    result.loss += std::abs(error);
    relative_error += std::abs(error) * per_size;
    slope += std::copysign(1.0, error) * moved;
    for (size_t j = 0; j < kUnknowns; ++j) curvature[j] += per_size * moved.values[j + 1] * moved;
  }
  result.loss /= count;
  for (size_t j = 0; j < kUnknowns; ++j) {
    result.slope[j] = slope.values[j + 1] / kStep / count;
    for (size_t k = 0; k < kUnknowns; ++k)
      result.curvature[j][k] = curvature[j].values[k + 1] / (kStep * kStep) / (relative_error + 1e-9);
  }
  return result;
}

Values least_of(const Quadratic& quadratic, double damping, std::span<const Unknown> unknowns) {
  const BatchLoss loss = [&](std::span<const Values> points) {
    Values losses;
    for (const Values& point : points) losses.push_back(quadratic.loss + quadratic.change(point, damping));
    return losses;
  };
  return minimise(loss, unknowns, quadratic.at, kTolerance / 100).at;
}

}  // namespace

Minimum least_absolute_error(const PredictLanes& predict, const Values& data,
                             std::span<const Unknown> unknowns, const Values& start) {
  const auto count = static_cast<double>(std::count_if(data.begin(), data.end(), is_known));
  Quadratic best = expand(predict, data, count, start);
  double damping = 1;
  for (int step = 0; step < kMostSteps && damping < 100; ++step) {
    const Values next = least_of(best, damping, unknowns);
    const double promised = -best.change(next, damping);
    if (promised * std::max(damping, 1.0) <= kTolerance * best.loss) return {best.at, best.loss};
    Quadratic there = expand(predict, data, count, next);
    // A parabola through the slope and the new loss shows how far off the curvature was.
    const double linear = best.change(next, 0);
    damping *= std::clamp((there.loss - best.loss - linear) / (-promised - linear), 0.4, 4.0);
    if (there.loss < best.loss) best = std::move(there);
  }
  const BatchLoss loss = [&](std::span<const Values> points) {
    const std::vector<Lanes>& model = predict(points);
    Values errors(Lanes::kCount);
    for (size_t n = 0; n < data.size(); ++n) {
      for (size_t lane = 0; lane < Lanes::kCount && is_known(data[n]); ++lane)
        errors[lane] += std::abs(model[n].values[lane] - data[n]) / count;
    }
    return errors;
  };
  return minimise(loss, unknowns, best.at, kTolerance / 10);
}

}  // namespace spreadlab::fit
