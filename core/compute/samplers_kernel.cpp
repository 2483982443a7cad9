// Small means invert the distribution function from zero. Large ones use Hörmann's transformed rejection
// with a squeeze (1993; PTRS for Poisson, BTRS for binomial), whose constants these are.
#include <cmath>
#include <numeric>

#include "core/compute/math.hpp"
#include "core/compute/samplers.hpp"

namespace spreadlab {
namespace {

constexpr double kRejectionFromMean = 16;
constexpr int64_t kTrialsOneByOne = 6;

/// k ln(k/mean) + mean - k, without the cancellation that would ruin it at large means.
double deviance(double k, double mean) { return k * math::log1p((k - mean) / mean) - (k - mean); }

double poisson_probability(double k, double mean) {
  if (k == 0) return math::exp(-mean);
  return math::exp(-math::stirling_error(k) - deviance(k, mean)) / std::sqrt(2 * math::kPi * k);
}

double binomial_probability(double k, double n, double p) {
  if (k == 0) return math::exp(n * math::log1p(-p));
  if (k == n) return math::pow(p, n);
  const double errors = math::stirling_error(n) - math::stirling_error(k) - math::stirling_error(n - k);
  return math::exp(errors - deviance(k, n * p) - deviance(n - k, n * (1 - p))) *
         std::sqrt(n / (2 * math::kPi * k * (n - k)));
}

/// (1 - p)^n. Squaring is faster, but its rounding error grows with n.
double chance_of_none(int64_t n, double p) {
  if (n > 1024) return math::exp(static_cast<double>(n) * math::log1p(-p));
  double result = 1;
  for (double power = 1 - p; n > 0; n >>= 1, power *= power) result *= (n & 1) != 0 ? power : 1;
  return result;
}

/// The first k whose cumulative probability passes u, where P(k) = P(k - 1) (scale/k - offset).
int64_t invert(double u, double probability_of_zero, double scale, double offset, int64_t most) {
  int64_t k = 0;
  // Rounding can leave u above the whole sum; the search then ends where the terms stop counting.
  for (double probability = probability_of_zero; u > probability && probability > 0x1p-60 && k < most;) {
    u -= probability;
    ++k;
    probability *= scale / static_cast<double>(k) - offset;
  }
  return k;
}

/// Mirrored when counting failures, so that a larger number still means more successes.
double next_uniform(Random& random, bool mirrored) {
  return mirrored ? 1 - random.uniform() : random.uniform();
}

/// The proposal k = (2 a/(1/2 - |u|) + b) u + c, and the share of draws that need no test.
struct Hat {
  double a;
  double b;
  double c;
  double squeeze;
};

/// `height(k)` is the probability of k, scaled to lie under the hat.
template <class Height>
int64_t reject(Random& random, const Hat& hat, double most, bool mirrored, const Height& height) {
  for (;;) {
    const double u = next_uniform(random, mirrored) - 0.5;
    const double v = random.uniform();
    const double edge = 0.5 - std::abs(u);
    const double k = std::floor((2 * hat.a / edge + hat.b) * u + hat.c);
    if (k < 0 || k > most) continue;
    if ((edge >= 0.07 && v <= hat.squeeze) || v <= height(k) * (hat.a / (edge * edge) + hat.b)) {
      return static_cast<int64_t>(k);
    }
  }
}

int64_t large_poisson(Random& random, double mean) {
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const Hat hat{-0.059 + 0.02483 * b, b, mean + 0.43, 0.9277 - 3.6224 / (b - 2)};
  return reject(random, hat, 0x1p62, false,
                [&](double k) { return poisson_probability(k, mean) / (1.1239 + 1.1328 / (b - 3.4)); });
}

int64_t large_binomial(Random& random, double n, double p, bool mirrored) {
  const double deviation = std::sqrt(n * p * (1 - p));
  const double b = 1.15 + 2.53 * deviation;
  const Hat hat{-0.0873 + 0.0248 * b + 0.01 * p, b, n * p + 0.5, 0.92 - 4.2 / b};
  return reject(random, hat, n, mirrored, [&](double k) {
    const double at_mode = binomial_probability(std::floor((n + 1) * p), n, p);
    return binomial_probability(k, n, p) / (at_mode * (2.83 + 5.1 / b) * deviation);
  });
}

/// For p up to 1/2.
int64_t rarer_outcomes(Random& random, int64_t trials, double p, bool mirrored) {
  const auto n = static_cast<double>(trials);
  if (n * p >= kRejectionFromMean) return large_binomial(random, n, p, mirrored);
  const double u = next_uniform(random, mirrored);
  if (u <= 1 - n * p) return 0;  // (1 - p)^n is at least this.
  const double odds = p / (1 - p);
  return invert(u, chance_of_none(trials, p), (n + 1) * odds, odds, trials);
}

void deal_one_by_one(Random& random, int64_t trials, std::span<const double> weights,
                     std::span<int64_t> counts) {
  double total = 0;
  for (size_t i = 0; i < weights.size(); ++i) {
    total += weights[i];
    counts[i] = 0;
  }
  for (; trials > 0; --trials) {
    const double target = random.uniform() * total;
    double sum = 0;
    size_t outcome = 0;
    for (const double weight : weights.first(weights.size() - 1)) outcome += (sum += weight) < target ? 1 : 0;
    ++counts[outcome];
  }
}

}  // namespace

int64_t poisson(Random& random, double mean) {
  if (!(mean > 0)) return 0;
  if (mean >= kRejectionFromMean) return large_poisson(random, mean);
  const double u = random.uniform();
  if (u <= 1 - mean) return 0;  // e^-mean is at least this.
  return invert(u, math::exp(-mean), mean, 0, INT64_MAX);
}

int64_t binomial(Random& random, int64_t trials, double chance) {
  if (trials <= 0 || !(chance > 0)) return 0;
  if (chance >= 1) return trials;
  if (chance <= 0.5) return rarer_outcomes(random, trials, chance, false);
  return trials - rarer_outcomes(random, trials, 1 - chance, true);
}

FixedBinomial::FixedBinomial(double chance) : chance_(chance) {
  for (int trials = 0; trials < kTabled; ++trials) {
    cumulative_[trials].fill(1);
    for (int k = 0; k < trials; ++k) {
      const auto& one_fewer = cumulative_[trials - 1];
      cumulative_[trials][k] = (1 - chance) * one_fewer[k] + (k > 0 ? chance * one_fewer[k - 1] : 0);
    }
  }
}

void multinomial(Random& random, int64_t trials, std::span<const double> weights, std::span<int64_t> counts) {
  if (trials <= kTrialsOneByOne) return deal_one_by_one(random, trials, weights, counts);
  for (size_t i = 0; i < weights.size(); ++i) {
    // Summed afresh, since subtracting from a total would lose a small weight beside a large one.
    const double left = trials > 0 ? std::accumulate(weights.begin() + i, weights.end(), 0.0) : 1;
    counts[i] = binomial(random, trials, weights[i] / left);
    trials -= counts[i];
  }
}

}  // namespace spreadlab
