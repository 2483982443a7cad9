#include "core/measures/policy.hpp"

#include <functional>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"

using namespace spreadlab;
using Type = MeasureType;

namespace {

/// R0 to R6 in a row, 1,000 people each. D0 has R0 to R2, D1 has R3 to R5, and D2 has R6.
const Map& seven_regions() {
  static const Map map = test::make_map({.width = 7,
                                         .height = 1,
                                         .people = [](int, int) { return 1000.0; },
                                         .region = [](int x, int) { return x; },
                                         .regions_per_district = 3});
  return map;
}

using Counts = std::function<double(int day, int region)>;
const Counts kNobody = [](int, int) { return 0.0; };
const Counts kOneADay = [](int, int) { return 1.0; };

bool begin(Policy& policy, int day, const Counts& infected = kNobody, const Counts& fresh = kOneADay) {
  std::vector<double> now;
  std::vector<double> arrivals;
  for (int region = 0; region < 7; ++region) {
    now.push_back(infected(day, region));
    arrivals.push_back(fresh(day, region));
  }
  return policy.begin_day(day, now, arrivals);
}

std::vector<int> days_in_force(const Measure& measure, uint32_t region, const Counts& infected = kNobody,
                               const Counts& fresh = kOneADay) {
  Policy policy({&measure, 1}, seven_regions());
  std::vector<int> days;
  for (int day = 0; day < 60; ++day) {
    begin(policy, day, infected, fresh);
    if (policy.today().has(region, measure.type)) days.push_back(day);
  }
  return days;
}

std::vector<int> from_to(int first, int last) {
  std::vector<int> days;
  for (int day = first; day <= last; ++day) days.push_back(day);
  return days;
}

Measure triggered(Type type, const Trigger& trigger) {
  return {.type = type, .ranges = {{0, 100}}, .factor = 0.25, .trigger = trigger};
}

/// `people` are infected in R1 at the start of days 10 to 12.
Counts spike(double people) {
  return [people](int day, int region) { return region == 1 && day >= 10 && day <= 12 ? people : 0; };
}

}  // namespace

TEST_CASE("a measure holds on both ends of each range, in its own places") {
  const Measure lockdown{.ranges = {{3, 5}, {9, 9}}, .factor = 0.5, .regions = {"R6"}, .districts = {"D0"}};
  for (const uint32_t region : {0, 2, 6}) CHECK(days_in_force(lockdown, region) == std::vector{3, 4, 5, 9});
  CHECK(days_in_force(lockdown, 3).empty());
}

TEST_CASE("the least local factor holds, and hygiene multiplies it") {
  const std::vector<Measure> measures = {
      {.type = Type::kBreakTheChain, .ranges = {{1, 2}}, .factor = 0.5},
      {.type = Type::kLockdown, .ranges = {{1, 2}}, .factor = 0.4, .districts = {"D0"}},
      {.type = Type::kHotspot, .ranges = {{1, 2}}, .factor = 0.25, .regions = {"R1"}},
      {.type = Type::kBorderClosure, .ranges = {{1, 2}}, .factor = 0.3}};
  Policy policy(measures, seven_regions());
  CHECK_FALSE(begin(policy, 0));
  CHECK(begin(policy, 1));
  const Restrictions& today = policy.today();
  CHECK(today.multiplier(0) == 0.2);
  CHECK(today.multiplier(1) == 0.125);
  CHECK(today.multiplier(3, 4, false) == 0.5);
  CHECK(today.multiplier(3, 6, true) == 0.15);
  CHECK(today.multiplier(1, 6, true) == 0.125);
  CHECK_FALSE(begin(policy, 2));
  CHECK(begin(policy, 3));

  CHECK(policy.person_days()[static_cast<int>(Type::kLockdown)] == 2 * 3000);
  CHECK(policy.person_days()[static_cast<int>(Type::kHotspot)] == 2 * 1000);
  CHECK(policy.person_days()[static_cast<int>(Type::kBorderClosure)] == 2 * 7000);
  CHECK(policy.restricted_person_days() == 2 * 3000);
}

TEST_CASE("a hotspot starts when reported cases pass the threshold, and holds for its further days") {
  Trigger trigger{.threshold = 1, .hold_days = 7};
  CHECK(days_in_force(triggered(Type::kHotspot, trigger), 1, spike(11)) == from_to(10, 19));
  CHECK(days_in_force(triggered(Type::kHotspot, trigger), 1, spike(10)).empty());
  CHECK(days_in_force(triggered(Type::kHotspot, trigger), 2, spike(11)).empty());

  SECTION("later by the delay") {
    trigger.delay_days = 4;
    CHECK(days_in_force(triggered(Type::kHotspot, trigger), 1, spike(11)) == from_to(14, 23));
  }
  SECTION("with its neighbours, but not theirs") {
    trigger.neighbours = true;
    CHECK(days_in_force(triggered(Type::kHotspot, trigger), 2, spike(11)) == from_to(10, 19));
    CHECK(days_in_force(triggered(Type::kHotspot, trigger), 3, spike(11)).empty());
  }
  SECTION("per 100,000") {
    trigger = {.threshold = 100, .per_100k = true, .reporting = 0.5};
    CHECK(days_in_force(triggered(Type::kHotspot, trigger), 1, spike(2.1)) == from_to(10, 12));
    CHECK(days_in_force(triggered(Type::kHotspot, trigger), 1, spike(1.9)).empty());
  }
  SECTION("only within its dates") {
    Measure measure = triggered(Type::kHotspot, trigger);
    measure.ranges = {{11, 15}};
    CHECK(days_in_force(measure, 1, spike(11)) == from_to(11, 15));
  }
}

TEST_CASE("zones cover whole districts, by their cases") {
  const Measure red = triggered(Type::kRedZone, {.threshold = 10, .hold_days = 7});
  const Measure orange =
      triggered(Type::kOrangeZone, {.threshold = 1, .upper_threshold = 10, .hold_days = 21});
  CHECK(days_in_force(red, 0, spike(101)) == from_to(10, 19));
  CHECK(days_in_force(red, 3, spike(101)).empty());
  CHECK(days_in_force(red, 0, spike(100)).empty());
  CHECK(days_in_force(orange, 0, spike(100)) == from_to(10, 33));
  CHECK(days_in_force(orange, 0, spike(10)) == from_to(10, 33));
  CHECK(days_in_force(orange, 0, spike(9)).empty());
  CHECK(days_in_force(orange, 0, spike(101)).empty());

  // The last infections are counted on day 8, so day 29 is the first to look back on 21 days without any.
  const Counts until_day_8 = [](int day, int) { return day <= 8 ? 1.0 : 0.0; };
  CHECK(days_in_force(orange, 0, spike(50), until_day_8) == from_to(10, 28));
}

TEST_CASE("rescheduling keeps what triggers hold, and new triggers see the past") {
  const Measure held = triggered(Type::kHotspot, {.threshold = 1, .hold_days = 7});
  Measure late = triggered(Type::kRedZone, {.threshold = 1, .delay_days = 4});
  late.ranges = {{15, 30}};
  Policy policy({&held, 1}, seven_regions());
  for (int day = 0; day < 15; ++day) begin(policy, day, spike(50));
  policy.reschedule(std::vector{late, held});
  begin(policy, 15, spike(50));
  CHECK(policy.today().has(1, Type::kHotspot));
  CHECK(policy.today().has(0, Type::kRedZone));
}

TEST_CASE("an unknown place is named, with the nearest") {
  const Measure measure{.regions = {"R1", "R66"}, .where = "run.json: measures[0]"};
  const auto make = [&] { Policy({&measure, 1}, seven_regions()); };
  CHECK_THAT(test::input_error(make),
             ContainsSubstring("measures[0].regions[1]") && ContainsSubstring("\"R6\""));
}
