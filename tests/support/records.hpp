#pragma once

#include <algorithm>
#include <functional>

#include "core/cases/cases.hpp"
#include "core/geo/map.hpp"

namespace spreadlab::test {

/// A record from 1 March 2020, a Sunday, with `new_cases(region, day)` for each of the map's regions.
inline Cases make_record(const Map& map, int days, const std::function<double(size_t, int)>& new_cases) {
  Cases cases{.where = "made.csv", .first = *Date::from_civil(2020, 3, 1), .days = days};
  for (size_t i = 0; i < map.regions.size(); ++i) {
    const Region& region = map.regions[i];
    CaseSeries series{region.id, region.name, map.districts[region.district].name, region.population};
    double total = 0;
    for (int day = 0; day < days; ++day) series.cumulative.push_back(total += new_cases(i, day));
    cases.regions.push_back(std::move(series));
  }
  std::sort(cases.regions.begin(), cases.regions.end(),
            [](const auto& a, const auto& b) { return a.id < b.id; });
  return cases;
}

}  // namespace spreadlab::test
