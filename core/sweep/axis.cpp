#include "core/sweep/axis.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "core/base/error.hpp"
#include "core/data/number.hpp"
#include "core/data/text.hpp"
#include "core/ensemble/ensemble.hpp"

namespace spreadlab {
namespace {

std::vector<std::string_view> split_outside_json(std::string_view text, char separator) {
  std::vector<std::string_view> items;
  size_t start = 0;
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quoted && c == '\\') ++i;
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    depth += (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0);
    if (c != separator || depth != 0) continue;
    items.push_back(trim(text.substr(start, i - start)));
    start = i + 1;
  }
  items.push_back(trim(text.substr(start)));
  return items;
}

void add_values(std::string_view item, const std::string& where, std::vector<std::string>& values) {
  if (item.empty()) throw InputError(where, "a value is missing; expected KEY=A,B,C or KEY=FROM:TO:STEP");
  const std::vector<std::string_view> parts = split_outside_json(item, ':');
  const auto from = parse_number(parts[0]);
  if (parts.size() == 1 || !from) {
    values.emplace_back(item);
    return;
  }
  const auto to = parse_number(parts[1]);
  const auto step = parts.size() == 3 ? parse_number(parts[2]) : std::nullopt;
  if (!to || !step || *step <= 0 || *to < *from)
    throw InputError(where, in_quotes(item) + " should be FROM:TO:STEP, rising, such as 0.2:0.6:0.1");
  // Decimal steps are not exact, so the end has an allowance, and values are rounded to what was meant.
  const double steps = std::floor((*to - *from) / *step + 1e-9);
  if (!(steps + static_cast<double>(values.size()) < kMostRuns))
    throw InputError(where, fmt::format("this makes more than the limit of {} runs", kMostRuns));
  for (int i = 0; i <= steps; ++i) {
    const double value = *from + i * *step;
    values.push_back(fmt::format("{:.14g}", std::abs(value) < *step * 1e-9 ? 0 : value));
  }
}

}  // namespace

Axis parse_axis(std::string_view text, const std::string& where) {
  const size_t equals = text.find('=');
  Axis axis{std::string(trim(text.substr(0, equals))), {}};
  if (equals == std::string::npos || axis.key.empty())
    throw InputError(where, "expected KEY=A,B,C or KEY=FROM:TO:STEP");
  for (const std::string_view item : split_outside_json(text.substr(equals + 1), ','))
    add_values(item, where, axis.values);
  std::set<std::string_view> seen;
  for (const std::string& value : axis.values) {
    if (!seen.insert(value).second)
      throw InputError(where,
                       in_quotes(value) + " comes twice; commas separate values, and decimals take a point");
  }
  return axis;
}

std::vector<std::vector<std::string>> combinations(const std::vector<Axis>& axes) {
  std::vector<std::vector<std::string>> all(1);
  for (const Axis& axis : axes) {
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string>& start : all) {
      for (const std::string& value : axis.values) longer.emplace_back(start).push_back(value);
    }
    all = std::move(longer);
  }
  return all;
}

}  // namespace spreadlab
