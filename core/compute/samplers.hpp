#pragma once

#include <array>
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

/// binomial() for a chance that is used many times. Few trials are looked up in a table, without a branch.
class FixedBinomial {
 public:
  explicit FixedBinomial(double chance = 0);

  double chance() const { return chance_; }

  int64_t operator()(Random& random, int64_t trials) const {
    if (trials >= kTabled) return binomial(random, trials, chance_);
    if (trials <= 0) return 0;
    const double u = random.uniform();
    const auto& at_most = cumulative_[trials];
    int64_t count = 0;
#pragma GCC unroll 4
    for (int64_t stride = kTabled / 2; stride > 0; stride /= 2)
      count += stride * (u > at_most[count + stride - 1]);
    return count;
  }

 private:
  static constexpr int kTabled = 16;

  double chance_;
  std::array<std::array<double, kTabled>, kTabled> cumulative_;  ///< [trials][successes]
};

/// Deals all `trials` among outcomes in proportion to `weights`, of which one at least is positive.
void multinomial(Random& random, int64_t trials, std::span<const double> weights, std::span<int64_t> counts);

}  // namespace spreadlab
