#include "core/compute/samplers.hpp"

#include <cmath>
#include <functional>
#include <map>
#include <vector>

#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

constexpr int kDraws = 100000;
// Several hundred comparisons are made, so each is held to a one-in-100,000 level.
constexpr double kLimit = 4.4;

struct Distribution {
  double mean;
  double variance;
  double excess_kurtosis;
  std::function<long double(long double)> log_probability;
  std::function<int64_t(Random&)> draw;
};

/// Pearson's statistic over bins that expect 200 draws or more, as a normal deviate.
double misfit(const Distribution& law, const std::map<int64_t, int>& seen) {
  const double reach = 9 * std::sqrt(law.variance) + 12;
  std::vector<std::pair<double, double>> bins(1);
  for (auto k = static_cast<int64_t>(std::max(0.0, law.mean - reach)); k < law.mean + reach; ++k) {
    if (bins.back().first >= 200) bins.emplace_back();
    bins.back().first += kDraws * std::exp(static_cast<double>(law.log_probability(k)));
    if (seen.count(k) != 0) bins.back().second += seen.at(k);
  }
  if (bins.size() > 1 && bins.back().first < 5) {
    bins[bins.size() - 2].first += bins.back().first;
    bins[bins.size() - 2].second += bins.back().second;
    bins.pop_back();
  }
  double statistic = 0;
  double counted = 0;
  for (const auto& [expected, observed] : bins) {
    statistic += (observed - expected) * (observed - expected) / expected;
    counted += observed;
  }
  CHECK(counted == kDraws);
  const double freedom = std::max(1.0, bins.size() - 1.0);
  return (std::cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / std::sqrt(2 / (9 * freedom));
}

void check_law(const Distribution& law) {
  static uint32_t step = 0;
  std::map<int64_t, int> seen;
  double sum = 0;
  double squares = 0;
  ++step;
  for (uint32_t i = 0; i < kDraws; ++i) {
    Random random(7, Purpose::kOther, i, step);
    const int64_t k = law.draw(random);
    ++seen[k];
    sum += k - law.mean;
    squares += (k - law.mean) * (k - law.mean);
  }
  CHECK(std::abs(sum) <= kLimit * std::sqrt(kDraws * law.variance));
  CHECK(std::abs(squares / kDraws / law.variance - 1) <=
        kLimit * std::sqrt((2 + law.excess_kurtosis) / kDraws) + 1e-9);
  if (law.variance < 1e8) CHECK(misfit(law, seen) < kLimit);
}

void check_binomial(int64_t n, double p, const std::function<int64_t(Random&)>& draw) {
  const auto log_probability = [&](long double k) -> long double {
    if (k > n) return -INFINITY;
    return lgammal(n + 1) - lgammal(k + 1) - lgammal(n - k + 1) + k * logl(p) + (n - k) * log1pl(-p);
  };
  const double variance = n * p * (1 - p);
  check_law({n * p, variance, (1 - 6 * p * (1 - p)) / variance, log_probability, draw});
}

}  // namespace

TEST_CASE("poisson has the right moments and distribution, from tiny means to huge ones") {
  for (const double mean : {1e-4, 0.02, 0.5, 1.0, 4.2, 15.99, 16.0, 23.7, 100.0, 5e3, 3e6, 1e10, 1e15}) {
    CAPTURE(mean);
    check_law({mean, mean, 1 / mean, [&](long double k) { return k * logl(mean) - mean - lgammal(k + 1); },
               [&](Random& random) { return poisson(random, mean); }});
  }
}

TEST_CASE("binomial has the right moments and distribution, from one trial to billions") {
  for (const int64_t n :
       {1LL, 2LL, 7LL, 31LL, 32LL, 100LL, 1024LL, 1025LL, 100000LL, 8000000LL, 4000000000LL}) {
    for (const double p : {1e-9, 2e-6, 1e-3, 0.0156, 0.17, 0.5, 0.63, 0.9995}) {
      if (n * p * (1 - p) < 2e-4) continue;
      CAPTURE(n, p);
      check_binomial(n, p, [&](Random& random) { return binomial(random, n, p); });
    }
  }
}

TEST_CASE("a tabled binomial gives what the plain one does") {
  int differences = 0;
  for (const double p : {0.0, 1e-4, 0.3, 0.5, 0.93, 1.0}) {
    const FixedBinomial tabled(p);
    for (uint32_t i = 0; i < 40000; ++i) {
      Random first(5, Purpose::kOther, i);
      Random second = first;
      differences += tabled(first, i % 20) != binomial(second, i % 20, p);
    }
  }
  CHECK(differences == 0);
}

TEST_CASE("samplers take the ends of their ranges") {
  Random random(1, Purpose::kOther);
  CHECK(poisson(random, 0) == 0);
  CHECK(binomial(random, 0, 0.5) == 0);
  CHECK(binomial(random, 9, 0) == 0);
  CHECK(binomial(random, 9, 1) == 9);
  CHECK(binomial(random, 9, 1e-300) == 0);
}

TEST_CASE("multinomial deals every trial, with binomial margins and the right covariance") {
  const std::vector<double> weights = {5, 0, 3, 1.99, 0.01, 0};
  std::vector<int64_t> counts(weights.size());
  for (const int64_t n : {1, 6, 7, 40, 5000000}) {
    CAPTURE(n);
    double product = 0;
    int incomplete = 0;
    check_binomial(n, 0.199, [&](Random& random) {
      multinomial(random, n, weights, counts);
      incomplete += counts[0] + counts[2] + counts[3] + counts[4] != n;
      product += (counts[0] - 0.5 * n) * (counts[2] - 0.3 * n);
      return counts[3];
    });
    CHECK(incomplete == 0);
    CHECK(product / kDraws == Approx(-0.15 * n).epsilon(0.03));
  }
}

TEST_CASE("one stream gives nearby results for nearby chances") {
  for (const int64_t n : {20, 100000}) {
    double apart = 0;
    for (uint32_t i = 0; i < 10000; ++i) {
      Random first(3, Purpose::kOther, i);
      Random second = first;
      apart += std::abs(binomial(second, n, 0.3 + 0.1 / n) - binomial(first, n, 0.3));
    }
    // Independent draws would lie more than a standard deviation apart.
    CHECK(apart / 10000 < 0.1 * std::sqrt(n * 0.21));
  }
}
