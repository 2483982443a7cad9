#include <fmt/core.h>

#include "core/measures/policy.hpp"
#include "core/travel/contact_matrix.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/regions.hpp"
#include "tests/support/scenarios.hpp"

using namespace spreadlab;
using Eigen::MatrixXd;

namespace {

enum Column { kS, kE, kI, kR, kNew };

std::string json(const std::string& seeds, const std::string& measures, const std::string& parameters = "") {
  return fmt::format(
      R"({{"model": "commuter-seir", "map": "seven", "days": 2000, "seeds": [{}], "measures": [{}], "parameters": {{{}}}}})",
      seeds, measures, parameters);
}

/// C as the running model shows it: one case in j infects p S_i C_ij / N_j in i on the first day.
MatrixXd contacts_under(const std::string& measures) {
  const Map map = test::seven_regions();
  MatrixXd contacts(7, 7);
  for (int j = 0; j < 7; ++j) {
    test::Trial run(json(fmt::format(R"({{"region": "{}", "infected": 1}})", map.regions[j].id), measures),
                    map);
    const std::vector<double> susceptible = run.report().regions[kS];
    run.step();
    for (int i = 0; i < 7; ++i)
      contacts(i, j) = run.report().regions[kNew][i] * map.regions[j].population / (0.02 * susceptible[i]);
  }
  return contacts;
}

/// The days on which a measure holds a region.
std::vector<int> days_under(const std::string& scenario, MeasureType type, uint32_t region) {
  test::Trial run(scenario, test::seven_regions());
  std::vector<int> days;
  for (int day = 0; day < 80; ++day) {
    run.step();
    if (run.simulation().policy()->today().has(region, type)) days.push_back(day);
  }
  return days;
}

std::vector<int> days(int first, int last) {
  std::vector<int> all;
  for (int day = first; day <= last; ++day) all.push_back(day);
  return all;
}

}  // namespace

TEST_CASE("R0 is 2.4, and 1.8, 1.2 and 1.0 under masks, lockdown and both") {
  const auto [measures, r0] =
      GENERATE(table<const char*, double>({{"", 2.4},
                                           {R"({"type": "break-the-chain"})", 1.8},
                                           {R"({"type": "lockdown"})", 1.2},
                                           {R"({"type": "break-the-chain"}, {"type": "lockdown"})", 1.0}}));
  // A positive matrix whose rows have one sum has that sum as its largest eigenvalue.
  CHECK((0.02 * 6 * contacts_under(measures)).rowwise().sum().isConstant(r0, 1e-12));
}

TEST_CASE("every combination of the six measures gives the stated contact matrix") {
  const std::array<std::string, 6> measures = {
      R"({"type": "break-the-chain"})",
      R"({"type": "lockdown", "regions": ["A", "G"], "factor": 0.6})",
      R"({"type": "border-closure"})",
      R"({"type": "hotspot", "regions": ["B", "D"]})",
      R"({"type": "red-zone", "districts": ["East"], "factor": 0.3})",
      R"({"type": "orange-zone", "districts": ["South"], "factor": 0.5})"};
  const std::array<int, 7> district = {0, 0, 0, 1, 1, 2, 2};
  const MatrixXd work = 15 * dense_work_contacts(dense_travel({test::seven_regions(), {}, "map"}));
  for (int chosen = 0; chosen < 64; ++chosen) {
    const auto on = [&](int n, double factor) { return (chosen >> n & 1) != 0 ? factor : 1; };
    std::string list;
    for (int n = 0; n < 6; ++n) list += on(n, 0) == 1 ? "" : (list.empty() ? "" : ",") + measures[n];
    const std::array<double, 7> m = {on(1, 0.6),
                                     on(3, 0.25),
                                     1,
                                     std::min(on(3, 0.25), on(4, 0.3)),
                                     on(4, 0.3),
                                     on(5, 0.5),
                                     std::min(on(1, 0.6), on(5, 0.5))};
    MatrixXd expected = 5 * MatrixXd::Identity(7, 7);
    for (int i = 0; i < 7; ++i) {
      for (int j = 0; j < 7; ++j)
        expected(i, j) += on(0, 2.0 / 3) *
                          std::min({m[i], m[j], district[i] == district[j] ? 1 : on(2, 1.0 / 3)}) *
                          work(i, j);
    }
    INFO(list);
    CHECK(contacts_under(list).cwiseQuotient(expected).isOnes(1e-12));
  }
}

TEST_CASE("a step reads only the old values") {
  const Map alone{.regions = {{"A", "", 0, 1000}}, .districts = {{"all"}}};
  test::Trial run(json(R"({"region": "A", "infected": 60})", ""), alone);
  run.step();
  const double first = 0.02 * 20 * 940 * 0.06;
  CHECK_THAT(run.report().totals,
             Catch::Matchers::Approx(std::vector<double>{940 - first, first, 50, 10, first}));
  run.step();
  CHECK(run.report().totals[kI] == Approx(50 + first / 3 - 50.0 / 6));
}

TEST_CASE("a slow epidemic reaches the final size for R0 = 2") {
  test::Trial run(json(R"({"region": "C", "infected": 1})", "", R"("p": 0.005, "infectious_days": 20)"),
                  test::seven_regions());
  run.finish();
  CHECK(run.report().totals[kR] / 670'000 == Approx(0.796812130).epsilon(0.01));
}

TEST_CASE("each measure has its first and last day") {
  // With no contagion, B's reported cases are 20 (5/6)^(day - 5): over 10 until day 8, and over 1 until
  // day 21.
  const auto under = [](const char* measure, MeasureType type, uint32_t region) {
    return days_under(json(R"({"region": "B", "infected": 200, "day": 5})", measure, R"("p": 0)"), type,
                      region);
  };
  using Type = MeasureType;
  CHECK(under(R"({"type": "lockdown", "ranges": [[3, 4], [9, 9]]})", Type::kLockdown, 6) ==
        std::vector{3, 4, 9});
  CHECK(under(R"({"type": "hotspot"})", Type::kHotspot, 1) == days(5, 21 + 7));
  CHECK(under(R"({"type": "hotspot"})", Type::kHotspot, 0).empty());
  CHECK(under(R"({"type": "hotspot", "trigger": {"neighbours": true, "delay_days": 2, "hold_days": 0}})",
              Type::kHotspot, 0) == days(7, 23));
  CHECK(under(R"({"type": "red-zone", "trigger": {"green_below": 0}})", Type::kRedZone, 2) == days(5, 8 + 7));
  CHECK(under(R"({"type": "red-zone"})", Type::kRedZone, 3).empty());
  CHECK(under(R"({"type": "orange-zone", "trigger": {"green_below": 0}})", Type::kOrangeZone, 2) ==
        days(9, 21 + 21));
}

TEST_CASE("vaccination takes its share of those still susceptible") {
  test::Trial run(
      json("", R"({"type": "vaccination", "from": 2, "to": 11, "rate": 0.1, "districts": ["East"]})"),
      test::seven_regions());
  run.finish();
  CHECK(run.report().totals[kR] == Approx(90'000 * (1 - std::pow(0.9, 10))));
  CHECK(run.tally().infections == 0);
}
