#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/geo/map.hpp"
#include "core/measures/measure.hpp"
#include "core/measures/restrictions.hpp"

namespace spreadlab {

/// Turns a scenario's measures into each day's restrictions, for every model.
class Policy {
 public:
  /// Throws InputError for a place that the map lacks. The map must outlive the policy.
  Policy(std::span<const Measure> measures, const Map& map);

  /// Swaps in measures that agree with the old ones on the days already begun.
  void reschedule(std::span<const Measure> measures);

  /// Call once a day, in order, before stepping. `infected` and `new_infections` hold one value a
  /// region, as the previous day left them. Returns whether today's restrictions differ from yesterday's.
  bool begin_day(int day, std::span<const double> infected, std::span<const double> new_infections);

  const Restrictions& today() const { return today_; }

  /// Person-days spent under each MeasureType so far.
  const std::array<double, kMeasureTypes>& person_days() const { return person_days_; }

 private:
  const Map& map_;
  Restrictions today_;
  std::array<double, kMeasureTypes> person_days_{};
};

}  // namespace spreadlab
