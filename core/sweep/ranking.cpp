#include "core/sweep/ranking.hpp"

#include <algorithm>
#include <utility>

namespace spreadlab {

std::vector<Standing> rank_tradeoffs(std::span<const Tradeoff> tradeoffs) {
  const auto counts = [&](const Standing& each) {
    return std::pair(tradeoffs[each.index].infections, tradeoffs[each.index].restricted_person_days);
  };
  std::vector<Standing> standings(tradeoffs.size());
  for (size_t i = 0; i < standings.size(); ++i) standings[i].index = i;
  std::stable_sort(standings.begin(), standings.end(),
                   [&](const Standing& a, const Standing& b) { return counts(a) < counts(b); });
  // In this order only earlier ones can beat a strategy, and a front does if its least cost is no higher.
  std::vector<double> least_costs;
  for (size_t i = 0; i < standings.size(); ++i) {
    if (i > 0 && counts(standings[i]) == counts(standings[i - 1])) {
      standings[i].front = standings[i - 1].front;
      continue;
    }
    const double cost = counts(standings[i]).second;
    const auto front = std::upper_bound(least_costs.begin(), least_costs.end(), cost) - least_costs.begin();
    least_costs.resize(std::max<size_t>(least_costs.size(), front + 1));
    least_costs[front] = cost;
    standings[i].front = static_cast<int>(front) + 1;
  }
  std::stable_sort(standings.begin(), standings.end(),
                   [](const Standing& a, const Standing& b) { return a.front < b.front; });
  return standings;
}

}  // namespace spreadlab
