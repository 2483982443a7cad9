#pragma once

#include <numbers>

/// Elementary functions that give the same bits on every target, which the C libraries' do not. They are
/// built from the operations that IEEE 754 rounds exactly, and are good to a few units in the last place.
namespace spreadlab::math {

inline constexpr double kPi = std::numbers::pi;

double exp(double x);
double expm1(double x);
double log(double x);
double log1p(double x);
/// A negative base needs a whole exponent.
double pow(double base, double exponent);

/// For angles up to a million radians; NaN beyond.
double sin(double x);
double cos(double x);
double asin(double x);
/// For finite arguments.
double atan2(double y, double x);

double erf(double x);
/// Good to 1e-13 of its value, however small that is.
double erfc(double x);
/// For x > 0. Below 10 its error is absolute, about 1e-14.
double lgamma(double x);
/// ln(x!) less Stirling's approximation (x + 1/2) ln x - x + ln(2 pi)/2, for x > 0.
double stirling_error(double x);

}  // namespace spreadlab::math
