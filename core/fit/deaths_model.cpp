#include "core/fit/deaths_model.hpp"

#include <algorithm>

#include "core/compute/math.hpp"

namespace spreadlab::fit {

// s' = -beta s i,   i' = beta s i - i / period,   r' = i / period,   deaths = pool r
Values solve_deaths(const Values& unknowns, double contagious_days, double first_deaths, size_t days) {
  const double pool = unknowns[kPool];
  const double beta_dt = unknowns[kBeta] / kDeathStepsPerDay;
  const double gamma_dt = 1 / contagious_days / kDeathStepsPerDay;
  double r = std::min(first_deaths / pool, 1.0);
  double i = std::min(unknowns[kCasesPerDeath] * r, 1 - r);
  double s = 1 - r - i;
  Values totals(days);
  for (double& total : totals) {
    total = pool * r;
    for (int step = 0; step < kDeathStepsPerDay; ++step) {
      const double infections = beta_dt * s * i;
      const double deaths = gamma_dt * i;
      s -= infections;
      i += infections - deaths;
      r += deaths;
    }
  }
  return totals;
}

Values smooth_growth(std::span<const double> totals) {
  Values growth;
  for (size_t day = 1; day < totals.size(); ++day) growth.push_back(math::log(totals[day] / totals[day - 1]));
  const auto count = static_cast<int>(growth.size());
  Values clamped = growth;
  double sum = 0;
  double clamped_sum = 0;
  for (int day = 0; day < count; ++day) {
    // The first and last two days lack neighbours on one side, and a trend would look like an outlier there.
    if (day >= 2 && day + 2 < count) {
      const auto [least, most] =
          std::minmax({growth[day - 2], growth[day - 1], growth[day + 1], growth[day + 2]});
      clamped[day] = std::clamp(growth[day], least, most);
    }
    sum += growth[day];
    clamped_sum += clamped[day];
  }
  Values smooth(totals.begin(), totals.end());
  if (clamped_sum == 0) return smooth;
  for (int day = 1; day < count; ++day)
    smooth[day] = std::min(smooth[day - 1] * math::exp(clamped[day - 1] * sum / clamped_sum), totals.back());
  return smooth;
}

double negative_binomial_loss(std::span<const double> counts, std::span<const double> means,
                              double dispersion) {
  const double size = 1 / dispersion;
  double loss = 0;
  for (size_t n = 0; n < counts.size(); ++n) {
    const double count = counts[n];
    const double mean = means[n] + 1e-9;
    if (count > 0) loss += count * math::log(count / mean);
    loss -= (count + size) * math::log1p((count - mean) / (mean + size));
  }
  return loss;
}

double likeliest_dispersion(std::span<const double> counts, std::span<const double> means) {
  const auto loss = [&](double dispersion) {
    const double size = 1 / dispersion;
    double perfect_fit = 0;
    for (const double count : counts) {
      if (count <= 0) continue;
      perfect_fit += math::lgamma(count + size) - math::lgamma(size) - size * math::log1p(count / size) -
                     count * math::log1p(size / count);
    }
    return negative_binomial_loss(counts, means, dispersion) - perfect_fit;
  };
  return minimise_along(loss, {"dispersion", 1e-5, 10});
}

}  // namespace spreadlab::fit
