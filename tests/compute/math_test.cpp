#include "core/compute/math.hpp"

#include <cmath>
#include <functional>

#include "core/compute/random.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

using Function = std::function<double(double)>;

double ulps(double got, double exact) {
  return std::abs(got - exact) / (std::nextafter(std::abs(exact), INFINITY) - std::abs(exact));
}

/// The largest error over even samples from `low` to `high`, and over the same shrunk towards zero.
double worst_ulps(const Function& ours, const Function& libm, double low, double high) {
  Random random(1, Purpose::kOther);
  double worst = 0;
  for (int i = 0; i < 40000; ++i) {
    const double scale = i % 2 == 0 ? 1 : std::exp(-25 * random.uniform());
    const double x = scale * (low + (high - low) * random.uniform());
    const double error = ulps(ours(x), libm(x));
    if (std::isnan(error)) return INFINITY;
    worst = std::max(worst, error);
  }
  return worst;
}

}  // namespace

#define LIBM(name) [](double x) { return std::name(x); }
#define WORST(name, low, high) worst_ulps(math::name, LIBM(name), low, high)

TEST_CASE("portable functions agree with the C library's to a few ulp") {
  CHECK(WORST(exp, -745, 709.7) <= 2);
  CHECK(WORST(expm1, -50, 50) <= 3);
  CHECK(WORST(log, 0, 3) <= 2);
  CHECK(WORST(log, 0, 1e300) <= 2);
  CHECK(WORST(log, 1e-310, 1e-305) <= 2);
  CHECK(WORST(log1p, -1, 10) <= 2);
  CHECK(WORST(sin, -1e6, 1e6) <= 3);
  CHECK(WORST(cos, -1e6, 1e6) <= 3);
  CHECK(WORST(asin, -1, 1) <= 4);
  CHECK(WORST(erf, -7, 7) <= 6);
  CHECK(WORST(erfc, -6, 26) <= 450);
}

TEST_CASE("pow and atan2 agree with the C library's") {
  for (const double exponent : {-60.0, -2.0, 0.3, 0.6029, 2.5, 41.0}) {
    CHECK(worst_ulps([&](double x) { return math::pow(x + 0.01, exponent); },
                     [&](double x) { return std::pow(x + 0.01, exponent); }, 0, 1000) <= 3);
  }
  for (const double x : {-30.0, -1.0, 0.0, 0.2, 7.0}) {
    CHECK(worst_ulps([&](double y) { return math::atan2(y, x); }, [&](double y) { return std::atan2(y, x); },
                     -50, 50) <= 3);
  }
  CHECK(math::pow(-2, 3) == -8);
  CHECK(math::pow(10, 2) == 100);
}

TEST_CASE("lgamma agrees with the C library's") {
  for (int i = -300; i < 600; ++i) {
    const double x = std::pow(1.05, i);
    CHECK(math::lgamma(x) == Approx(std::lgamma(x)).epsilon(1e-15).margin(2e-14));
  }
}

TEST_CASE("portable functions handle the ends of their domains") {
  CHECK(math::exp(0) == 1);
  CHECK(math::exp(-INFINITY) == 0);
  CHECK(math::exp(1000) == INFINITY);
  CHECK(math::expm1(-INFINITY) == -1);
  CHECK(math::log(1) == 0);
  CHECK(math::log(0) == -INFINITY);
  CHECK(math::log1p(-1) == -INFINITY);
  CHECK(math::pow(0, 2) == 0);
  CHECK(math::pow(0, -1) == INFINITY);
  CHECK(math::pow(0, 0) == 1);
  CHECK(math::erf(INFINITY) == 1);
  CHECK(math::asin(1) == math::kPi / 2);
  CHECK(math::atan2(0, 0) == 0);
  for (const double bad :
       {math::exp(NAN), math::log(-1), math::pow(-2, 0.5), math::asin(2), math::sin(1e9)}) {
    CHECK(std::isnan(bad));
  }
}
