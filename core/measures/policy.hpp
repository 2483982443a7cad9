#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/geo/map.hpp"
#include "core/measures/measure.hpp"
#include "core/measures/restrictions.hpp"
#include "core/measures/surveillance.hpp"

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

  /// Person-days under a lockdown, hotspot or zone, counted once where they overlap.
  double restricted_person_days() const { return restricted_person_days_; }

  /// After loading, the next begin_day() reports a change if there ever was one, so that a model works out
  /// anew whatever it derives from the restrictions.
  void transfer(Archive& archive);

 private:
  struct Rule {
    Measure measure;
    std::vector<uint8_t> covers;  ///< One a region.
    std::vector<int> held_until;  ///< The last day of a triggered hotspot (by region) or zone (by district).
    std::optional<Barrier> barrier;
  };

  Rule resolve(const Measure& measure) const;
  void trigger_hotspots(Rule& rule, int day) const;
  void trigger_zones(Rule& rule, int day) const;
  void impose(const Measure& measure, uint32_t region);
  void count_person_days();

  const Map& map_;
  std::vector<Rule> rules_;
  Surveillance surveillance_;
  Restrictions none_;
  Restrictions today_;
  Restrictions yesterday_;
  std::array<double, kMeasureTypes> person_days_{};
  double restricted_person_days_ = 0;
  bool ever_changed_ = false;
  bool just_loaded_ = false;
};

}  // namespace spreadlab
