#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/error.hpp"
#include "core/data/table.hpp"
#include "core/fit/curve.hpp"

namespace spreadlab::fit {
namespace {

size_t value_column(const Table& table, size_t time, const std::string& name) {
  if (!name.empty()) return table.column(name);
  if (table.columns() == 2) return 1 - time;
  if (const auto found =
          table.find_column({"value", "infected", "prevalence", "cases", "count", "cumulative"}))
    return *found;
  throw InputError(table.where(),
                   R"(the header has no column "value"; rename yours, or name it with --column)");
}

}  // namespace

Curve read_curve(const Table& table, const std::string& column, DateOrder order) {
  const size_t time = table.column({"day", "days", "t", "time", "date"});
  const size_t value = value_column(table, time, column);
  Curve curve{table.where()};
  const bool dated = table.rows() > 0 && (is_date(table.text(0, time)) || table.find_column("date") == time);
  const std::vector<Date> dates = dated ? table.dates(time, order) : std::vector<Date>();
  if (dated) curve.day_zero = *std::min_element(dates.begin(), dates.end()) - 1;
  std::map<double, double> by_day;
  for (size_t row = 0; row < table.rows(); ++row) {
    const double day = dated ? dates[row] - *curve.day_zero : table.number(row, time);
    if (day < 0 || day > kMaxCurveDays)
      throw InputError(table.where(row, time), fmt::format("day {} is outside 0 to {}", day, kMaxCurveDays));
    const auto count = table.optional_count(row, value);
    if (!count) continue;
    if (*count < 0) throw InputError(table.where(row, value), "a count cannot be negative");
    if (by_day.try_emplace(day, *count).first->second != *count)
      throw InputError(table.where(row), fmt::format("day {} already has another value", day));
  }
  for (const auto& [day, count] : by_day) {
    curve.days.push_back(day);
    curve.values.push_back(count);
  }
  return curve;
}

}  // namespace spreadlab::fit
