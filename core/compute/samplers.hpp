#pragma once

#include <cstdint>
#include <span>

#include "core/compute/random.hpp"

/// Exact samplers whose cost is bounded whatever the mean. Given the same stream, a slightly different
/// mean nearly always gives a nearby result, which keeps two scenarios with one seed comparable.
namespace spreadlab {

/// For means up to 1e15.
int64_t poisson(Random& random, double mean);

/// The successes among `trials`. A chance outside 0 to 1 counts as the nearer of the two.
int64_t binomial(Random& random, int64_t trials, double chance);

/// Deals all `trials` among outcomes in proportion to `weights`, of which one at least is positive.
void multinomial(Random& random, int64_t trials, std::span<const double> weights, std::span<int64_t> counts);

}  // namespace spreadlab
