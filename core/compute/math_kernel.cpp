#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "core/compute/math.hpp"

namespace spreadlab::math {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kHalfLogTwoPi = 0.91893853320467274178;

// The leading parts end in zero bits, so that their whole multiples are exact.
constexpr double kLn2High = 0x1.62e42feep-1;
constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
constexpr std::array kHalfPiParts = {0x1.921fb544p0, 0x1.0b4611a6p-34, 0x1.3198a2e037073p-69};

/// 1/first!, 1/(first + stride)!, ...
template <size_t N>
constexpr std::array<double, N> inverse_factorials(int first, int stride) {
  std::array<double, N> terms{};
  for (size_t i = 0; i < N; ++i) {
    double factorial = 1;
    for (int k = 2; k <= first + stride * static_cast<int>(i); ++k) factorial *= k;
    terms[i] = 1 / factorial;
  }
  return terms;
}

/// 1/first, 1/(first + 2), ...
template <size_t N>
constexpr std::array<double, N> inverse_odds(int first) {
  std::array<double, N> terms{};
  for (size_t i = 0; i < N; ++i) terms[i] = 1.0 / (first + 2 * static_cast<int>(i));
  return terms;
}

/// terms[0] + terms[1] x + ..., with the even and odd terms in two chains that the processor overlaps.
template <size_t N>
double polynomial(const std::array<double, N>& terms, double x) {
  static_assert(N % 2 == 0);
  const double square = x * x;
  double even = terms[N - 2];
  double odd = terms[N - 1];
#pragma GCC unroll 16
  for (size_t i = N - 2; i > 0; i -= 2) {
    even = even * square + terms[i - 2];
    odd = odd * square + terms[i - 1];
  }
  return even + x * odd;
}

template <class To, class From>
To same_bits(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

double power_of_two(int k) { return same_bits<double>(static_cast<uint64_t>(k + 1023) << 52); }

/// For |x| < 2^51: the sum has no room for a fraction.
double nearest_whole(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

/// A number held to twice the precision, as high + low.
struct Wide {
  double high;
  double low;
};

Wide exact_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

Wide exact_product(double a, double b) {
  const auto halves = [](double x) {
    const double scaled = x * (0x1p27 + 1);
    const double high = scaled - (scaled - x);
    return Wide{high, x - high};
  };
  const Wide x = halves(a);
  const Wide y = halves(b);
  const double product = a * b;
  return {product, ((x.high * y.high - product) + x.high * y.low + x.low * y.high) + x.low * y.low};
}

/// e^x = 2^k (1 + rest)
struct Exponential {
  int k;
  double rest;
};

Exponential split_exp(Wide x) {
  static constexpr auto kTerms = inverse_factorials<12>(2, 1);
  const double k = nearest_whole(x.high * std::numbers::log2e);
  const double r = (x.high - k * kLn2High) + (x.low - k * kLn2Low);
  return {static_cast<int>(k), r + r * r * polynomial(kTerms, r)};
}

double wide_exp(Wide x) {
  if (std::isnan(x.high)) return kNaN;
  if (x.high > 710) return kInfinity;
  if (x.high < -746) return 0;
  const auto [k, rest] = split_exp(x);
  return (1 + rest) * power_of_two(k / 2) * power_of_two(k - k / 2);
}

/// x = 2^k (1 + f), with 1 + f between the square roots of 1/2 and 2.
struct Mantissa {
  double k;
  double f;
};

Mantissa split_mantissa(double x) {
  const bool subnormal = x < std::numeric_limits<double>::min();
  const auto bits = same_bits<int64_t>(subnormal ? x * 0x1p54 : x);
  const int64_t k = (bits - same_bits<int64_t>(std::numbers::sqrt2 / 2)) >> 52;
  return {static_cast<double>(subnormal ? k - 54 : k), same_bits<double>(bits - k * (int64_t{1} << 52)) - 1};
}

/// ln x = k ln 2 + 2 (s + s^3/3 + s^5/5 + ...) with s = f/(2 + f), its first two terms at twice the
/// precision.
Wide wide_log(double x) {
  static constexpr auto kTerms = inverse_odds<12>(5);
  const auto [k, f] = split_mantissa(x);
  const Wide divisor = exact_sum(2, f);
  const double s = f / divisor.high;
  const Wide back = exact_product(s, divisor.high);
  const double s_low = ((f - back.high) - back.low - s * divisor.low) / divisor.high;
  const Wide square = exact_product(s, s);
  const Wide cube = exact_product(square.high, s);
  const double third = cube.high / 3;
  const Wide thrice = exact_product(third, 3);
  const double third_low = ((cube.high - thrice.high) - thrice.low + cube.low + square.low * s) / 3;
  const double tail = cube.high * square.high * polynomial(kTerms, square.high);
  const Wide series = exact_sum(2 * s, 2 * third);
  const Wide sum = exact_sum(k * kLn2High, series.high);
  const double small = 2 * (s_low * (1 + square.high) + third_low + tail);
  return exact_sum(sum.high, sum.low + series.low + k * kLn2Low + small);
}

/// sin(x + quarter_turns pi/2)
double turned_sin(double x, int quarter_turns) {
  static constexpr auto kSinTerms = inverse_factorials<8>(3, 2);
  static constexpr auto kCosTerms = inverse_factorials<8>(2, 2);
  if (!(std::abs(x) <= 1e6)) return kNaN;
  const double k = nearest_whole(x * (2 / kPi));
  double r = x;
  for (const double part : kHalfPiParts) r -= k * part;
  const int quadrant = (static_cast<int>(k) + quarter_turns) & 3;
  const double z = -r * r;
  const double value =
      quadrant % 2 == 0 ? r + r * z * polynomial(kSinTerms, z) : 1 + z * polynomial(kCosTerms, z);
  return quadrant < 2 ? value : -value;
}

/// For t from 0 to 1.
double atan_of_ratio(double t) {
  static constexpr auto kTerms = inverse_odds<26>(3);
  const double offset = t > 0.5 ? kPi / 4 : 0;
  const double r = t > 0.5 ? (t - 1) / (t + 1) : t;
  return offset + (r - r * r * r * polynomial(kTerms, -r * r));
}

double gaussian(double x) {
  const Wide square = exact_product(x, x);
  return wide_exp({-square.high, -square.low});
}

constexpr double kErfSeriesEnd = 1.5;

/// A series of positive terms, summed from the smallest.
double erf_near_zero(double x) {
  double sum = 1;
  for (int n = 30; n > 0; --n) sum = 1 + sum * (2 * x * x) / (2 * n + 1);
  return 2 * std::numbers::inv_sqrtpi * x * sum * gaussian(x);
}

/// Laplace's continued fraction.
double erfc_of_tail(double x) {
  if (x > 28) return 0;
  double fraction = x;
  for (int n = 120; n > 0; --n) fraction = x + 0.5 * n / fraction;
  return std::numbers::inv_sqrtpi * gaussian(x) / fraction;
}

constexpr double kStirlingFrom = 10;

double stirling_series(double x) {
  static constexpr std::array kTerms = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                        1.0 / 1188, -691.0 / 360360, 1.0 / 156,  -3617.0 / 122400};
  const double inverse = 1 / x;
  return inverse * polynomial(kTerms, inverse * inverse);
}

double stirling_log_gamma(double x) { return (x - 0.5) * (log(x) - 1) + (kHalfLogTwoPi - 0.5); }

}  // namespace

double exp(double x) { return wide_exp({x, 0}); }

double expm1(double x) {
  if (!(std::abs(x) < 40)) return exp(x) - 1;
  const auto [k, rest] = split_exp({x, 0});
  return power_of_two(k) * rest + (power_of_two(k) - 1);
}

double log(double x) {
  static constexpr auto kTerms = inverse_odds<10>(3);
  if (!(x > 0)) return x == 0 ? -kInfinity : kNaN;
  if (x == kInfinity) return x;
  const auto [k, f] = split_mantissa(x);
  const double s = f / (2 + f);
  // The series' first term, 2 s, is f - s f, and f is exact.
  return k * kLn2High + (f - (s * (f - 2 * s * s * polynomial(kTerms, s * s)) - k * kLn2Low));
}

double log1p(double x) {
  if (!(x > -1) || x == kInfinity) return log(1 + x);
  const Wide sum = exact_sum(1, x);
  return log(sum.high) + sum.low / sum.high;
}

double pow(double base, double exponent) {
  if (exponent == 0 || base == 1) return 1;
  if (base < 0) {
    if (std::floor(exponent) != exponent) return kNaN;
    return (std::floor(exponent / 2) == exponent / 2 ? 1 : -1) * pow(-base, exponent);
  }
  const double rough = exponent * log(base);
  if (!(std::abs(rough) < 750)) return exp(rough);
  const Wide logarithm = wide_log(base);
  const Wide product = exact_product(exponent, logarithm.high);
  return wide_exp({product.high, product.low + exponent * logarithm.low});
}

double sin(double x) { return turned_sin(x, 0); }

double cos(double x) { return turned_sin(x, 1); }

double asin(double x) { return atan2(x, std::sqrt((1 - x) * (1 + x))); }

double atan2(double y, double x) {
  const double rise = std::abs(y);
  const double run = std::abs(x);
  double angle = 0;
  if (rise != 0) angle = rise <= run ? atan_of_ratio(rise / run) : kPi / 2 - atan_of_ratio(run / rise);
  return std::copysign(std::signbit(x) ? kPi - angle : angle, y);
}

double erf(double x) {
  return std::abs(x) < kErfSeriesEnd ? erf_near_zero(x) : std::copysign(1 - erfc_of_tail(std::abs(x)), x);
}

double erfc(double x) { return x < kErfSeriesEnd ? 1 - erf(x) : erfc_of_tail(x); }

double lgamma(double x) {
  if (!(x > 0)) return x == 0 ? kInfinity : kNaN;
  double skipped = 1;
  while (x < kStirlingFrom) skipped *= x++;
  return stirling_log_gamma(x) + stirling_series(x) - log(skipped);
}

double stirling_error(double x) {
  return x < kStirlingFrom ? lgamma(x) - stirling_log_gamma(x) : stirling_series(x);
}

}  // namespace spreadlab::math
