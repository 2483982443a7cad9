#pragma once

#include <span>
#include <vector>

#include "core/verify/check.hpp"

/// Small runs whose answers are known from theory. Each takes a second or less.
namespace spreadlab::verify {

/// One cell of grid-sir: final sizes, the peak, and the order of the error in dt.
std::vector<Check> well_mixed_checks(bool on_reference);

/// A point that spreads in grid-sir: its variance, and the order of the error in dx.
std::vector<Check> diffusion_checks();

/// The speed of a front in grid-sir, as the cells shrink.
std::vector<Check> front_checks();

/// The speed of a front along an axis of classic-grid-sir.
std::vector<Check> classic_front_checks();

/// Births and deaths in stochastic-sei2hrd.
std::vector<Check> birth_death_checks();

/// All of these.
Section exact_checks();

/// How many standard errors a sample's moments lie from the exact ones: Z and Y of the Discrete Stochastic
/// Model Test Suite.
struct MomentScores {
  double mean = 0;
  double variance = 0;
};
inline constexpr MomentScores kMostScores{3, 5};
MomentScores moment_scores(std::span<const double> values, double mean, double deviation);

}  // namespace spreadlab::verify
