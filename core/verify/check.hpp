#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace spreadlab::verify {

/// A figure that was measured, and what it should be.
struct Check {
  std::string name;
  double found = 0;
  double expected = 0;
  /// How far apart they may be. Infinite for a figure that is only shown.
  double tolerance = std::numeric_limits<double>::infinity();

  bool passed() const { return std::abs(found - expected) <= tolerance; }
};

struct Section {
  std::string title;
  std::vector<Check> checks;
};

/// As a table, with a line a check.
std::string section_text(const Section& section);

/// Told of each day that is done. It may throw to stop the work.
using OnDay = std::function<void(int day)>;

/// The largest and the mean of many absolute differences. One that is no number counts as infinite.
class Gaps {
 public:
  void add(double difference) {
    const double gap =
        std::isnan(difference) ? std::numeric_limits<double>::infinity() : std::abs(difference);
    largest_ = std::max(largest_, gap);
    sum_ += gap;
    ++count_;
  }

  double largest() const { return largest_; }
  double mean() const { return sum_ / std::max(count_, 1.0); }

 private:
  double largest_ = 0;
  double sum_ = 0;
  double count_ = 0;
};

}  // namespace spreadlab::verify
