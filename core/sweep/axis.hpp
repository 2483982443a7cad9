#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spreadlab {

/// One key of a scenario, and the values that a sweep gives it.
struct Axis {
  std::string key;
  std::vector<std::string> values;  ///< As a scenario's overrides spell them.

  /// Whether it is something to decide, rather than something to be unsure of.
  bool is_measure() const { return key.starts_with("measures"); }
};

/// Reads KEY=A,B,C, in which an item is a value or FROM:TO:STEP. Commas inside JSON do not separate.
/// Throws an InputError at `where`.
Axis parse_axis(std::string_view text, const std::string& where);

/// One value of each axis, for each way to choose them. The last axis changes fastest.
std::vector<std::vector<std::string>> combinations(const std::vector<Axis>& axes);

}  // namespace spreadlab
