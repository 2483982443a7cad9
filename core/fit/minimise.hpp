#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace spreadlab::fit {

using Values = std::vector<double>;

/// A parameter to be found between two bounds. It is sought on a log scale unless it may be zero.
struct Unknown {
  std::string name;
  double low = 0;
  double high = 0;

  /// From 0 at the lower bound to 1 at the upper, and back.
  double to_unit(double value) const;
  double from_unit(double unit) const;
};

struct Minimum {
  Values at;
  double loss = 0;
};

/// The loss at each of several points, which may be worked out side by side.
using BatchLoss = std::function<Values(std::span<const Values>)>;
using Loss = std::function<double(const Values&)>;

/// L-BFGS-B with gradients from finite differences. It stops when a step gains less than `tolerance` of the
/// loss.
Minimum minimise(const BatchLoss& loss, std::span<const Unknown> unknowns, const Values& start,
                 double tolerance);

/// The same from each start, to full precision; the best wins.
Minimum minimise(const Loss& loss, std::span<const Unknown> unknowns, std::span<const Values> starts);

/// The `count` best points of a grid with `steps` values of each unknown, bounds included.
std::vector<Values> best_of_grid(const Loss& loss, std::span<const Unknown> unknowns, int steps,
                                 size_t count);

/// The least of a function with one dip, by golden sections.
double minimise_along(const std::function<double(double)>& loss, const Unknown& unknown);

}  // namespace spreadlab::fit
