#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/fit/result.hpp"

namespace spreadlab {
class Table;
}

/// A well-mixed SIR model fitted to one series by least squares.
namespace spreadlab::fit {

inline constexpr double kMaxCurveDays = 2000;

struct Curve {
  std::string where;
  std::vector<double> days;  ///< Rising, from 0 on.
  std::vector<double> values;
  std::optional<Date> day_zero;
};

/// From columns day and value. With dates in place of days, day 0 is the day before the first.
Curve read_curve(const Table& table, const std::string& column = "", DateOrder order = DateOrder::kUnknown);

struct CurveSettings {
  double population = 0;
  double initial_infected = 1;  ///< On day 0.
  bool cumulative = false;      ///< The values count all ever infected, not those infected now.
  std::optional<int> hold_out;  ///< How many of the last values; a fifth by default.
};

/// The model's values on the given days.
std::vector<double> solve_curve(double beta_per_day, double gamma_per_day, const CurveSettings& settings,
                                std::span<const double> days);

/// Throws InputError.
Result fit_curve(const Curve& curve, const CurveSettings& settings);

}  // namespace spreadlab::fit
