#include "core/compute/part.hpp"

#include <numeric>

namespace spreadlab {

Part::Part(Ranks& ranks, std::span<const int64_t> weights) : ranks_(&ranks), bounds_{0} {
  const int64_t total = std::accumulate(weights.begin(), weights.end(), int64_t{0});
  const auto units = static_cast<int>(weights.size());
  int64_t before = 0;
  int unit = 0;
  for (int rank = 1; rank < ranks.count(); ++rank) {
    // A unit goes to the rank whose share holds its middle.
    while (unit < units && (2 * before + weights[unit]) * ranks.count() < 2 * total * rank)
      before += weights[unit++];
    bounds_.push_back(unit);
  }
  bounds_.push_back(units);
}

int Part::owner(int unit) const {
  return static_cast<int>(std::upper_bound(bounds_.begin(), bounds_.end(), unit) - bounds_.begin()) - 1;
}

}  // namespace spreadlab
