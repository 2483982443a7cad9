#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/fit/minimise.hpp"

/// SIR among the pool of people who will die of the outbreak, so that the removed are the dead.
namespace spreadlab::fit {

inline constexpr int kDeathStepsPerDay = 10;

/// Where each value stands among the unknowns.
enum DeathsUnknown { kPool, kBeta, kCasesPerDeath };

/// Deaths so far on each of `days` days, the first of which has `first_deaths`.
Values solve_deaths(const Values& unknowns, double contagious_days, double first_deaths, size_t days);

/// Clamps each day's growth ratio to the range of its four neighbours', and keeps the first and last totals.
Values smooth_growth(std::span<const double> totals);

/// Minus the log-likelihood of the deaths between reports, less that of a perfect fit. Their variance is
/// mean + dispersion * mean^2.
double negative_binomial_loss(std::span<const double> counts, std::span<const double> means,
                              double dispersion);

/// The dispersion that makes the counts likeliest.
double likeliest_dispersion(std::span<const double> counts, std::span<const double> means);

}  // namespace spreadlab::fit
