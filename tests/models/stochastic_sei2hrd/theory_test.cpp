#include <cmath>
#include <functional>

#include "core/data/table.hpp"
#include "core/verify/exact.hpp"
#include "tests/models/stochastic_sei2hrd/worlds.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

const std::string kClosed = R"("birth_rate": 0, "death_rate": 0, )";

struct Moments {
  double mean;
  double deviation;
};

/// The rule of the Discrete Stochastic Model Test Suite: |Z| < 3 for the mean, and |Y| < 5 for the variance.
void check_moments(std::span<const double> values, Moments exact) {
  const verify::MomentScores scores = verify::moment_scores(values, exact.mean, exact.deviation);
  CHECK(std::abs(scores.mean) < verify::kMostScores.mean);
  CHECK(std::abs(scores.variance) < verify::kMostScores.variance);
}

/// Checks 50 days of a column against the closed form, and against the suite's table if it is at hand.
void check_dsmts(Run& run, int column, const std::string& file, const std::function<Moments(double)>& exact) {
  std::vector<std::vector<double>> days;
  for (int day = 1; day <= 50; ++day) {
    run.step();
    days.push_back(run.report().regions[column]);
    CAPTURE(day);
    check_moments(days.back(), exact(day));
  }
  const auto path = real_data(file);
  if (path.empty()) return;
  const Table table = Table::read(path);
  for (int day = 1; day <= 50; ++day)
    check_moments(days[day - 1], {table.number(day, 1), table.number(day, 2)});
}

double chance(double rate) { return 1 - std::exp(-rate); }

/// The generating function of a sum over a stay of one step or more, given that of one step.
double over_stay(double each_step, double leaving) {
  return leaving * each_step / (1 - (1 - leaving) * each_step);
}

/// The default rates as expected values. `part` turns a rate into the share that it moves in one step.
std::vector<std::array<double, 7>> deterministic(double beta, int days, int steps_per_day,
                                                 const std::function<double(double)>& part) {
  double s = 0.999, e = 0.001, a = 0, y = 0, h = 0, r = 0, d = 0, v = 0;
  std::vector<std::array<double, 7>> rows;
  for (int step = 0; step <= days * steps_per_day; ++step) {
    if (step % steps_per_day == 0) rows.push_back({s, e, a, y, h, r, d});
    v += (a + y) * part(0.2);
    const double from_s = s * part(beta * v / (1 - d));
    const double from_e = e * part(1 / 2.5), from_a = a * part(1 / 2.0), from_y = y * part(1 / 4.0),
                 from_h = h * part(1 / 8.0);
    v -= v * part(1);
    s -= from_s;
    e += from_s - from_e;
    a += from_e - from_a;
    y += 0.6 * from_a - from_y;
    h += 0.05 * from_y - from_h;
    d += 0.95 * 0.003 * from_y + 0.18 * from_h;
    r += 0.4 * from_a + 0.95 * 0.997 * from_y + 0.82 * from_h;
  }
  return rows;
}

double worst_gap(Run& run, const std::vector<std::array<double, 7>>& shares) {
  run.finish();
  double worst = 0;
  for (int column = 0; column < kClasses; ++column) {
    double top = 0;
    double gap = 0;
    for (const Report& row : run.history()) {
      top = std::max(top, shares[row.day][column]);
      gap = std::max(gap, std::abs(row.totals[column] / run.tally().population - shares[row.day][column]));
    }
    worst = std::max(worst, gap / top);
  }
  return worst;
}

}  // namespace

TEST_CASE("births and background deaths pass DSMTS 001-01") {
  Trial run(outbreak(50, R"("birth_rate": 0.1, "death_rate": 0.11, "steps_per_day": 50)"),
            repeats(2000, 100));
  check_dsmts(run, kS, "checks/dsmts-001-01.csv", [](double t) {
    const double left = std::exp(-0.01 * t);
    return Moments{100 * left, std::sqrt(100 * 21 * left * (1 - left))};
  });
}

TEST_CASE("the virus of one lasting case passes DSMTS 002-01") {
  const Map map = repeats(1000, 1);
  const Scenario scenario = outbreak(50, kClosed + R"("distance_km": 0, "emission": 1, "virus_decay": 0.1,
      "latent_days": 1e-6, "asymptomatic_days": 1e9, "steps_per_day": 200)",
                                     R"("seed": 2)");
  Trial run(seeded_everywhere(scenario, map, 1), map);
  const auto exact = [](double t) { return Moments{10 * chance(0.1 * t), std::sqrt(10 * chance(0.1 * t))}; };
  check_dsmts(run, kVirus, "checks/dsmts-002-01.csv", exact);
}

TEST_CASE("outbreaks die out as often as branching theory says") {
  const auto [r0, cases] = GENERATE(std::pair(2.5, 1), std::pair(2.5, 3), std::pair(1.6, 2));
  const Map map = repeats(4000, 1e6);
  Trial run(seeded_everywhere(outbreak(120, kClosed + R"("distance_km": 0, "r0": )" + std::to_string(r0)),
                              map, cases),
            map);
  run.finish();

  const auto offspring = [beta = fact(run, "beta")](double z) {
    const double emitting = 1 - chance(0.2) * (1 - over_stay(std::exp(beta * (z - 1)), chance(1)));
    return over_stay(emitting, chance(1 / 2.0)) * (0.4 + 0.6 * over_stay(emitting, chance(1 / 4.0)));
  };
  CHECK((1 - offspring(1 - 1e-7)) / 1e-7 == Approx(r0).epsilon(1e-5));
  double line_ends = 0;
  for (int generation = 0; generation < 500; ++generation) line_ends = offspring(line_ends);
  const double expected = std::pow(line_ends, cases);

  const auto& columns = run.report().regions;
  double died_out = 0;
  for (size_t i = 0; i < 4000; ++i)
    died_out += columns[kE][i] + columns[kA][i] + columns[kY][i] == 0 && columns[kR][i] < 1e4;
  CHECK(std::abs(died_out / 4000 - expected) < 3 * std::sqrt(expected * (1 - expected) / 4000));
}

TEST_CASE("a large population follows the deterministic equations") {
  SECTION("the difference equations, at one step a day") {
    Trial run(seeded(outbreak(150, kClosed + R"("r0": 2.5)"), 1e6), one_cell(1e9));
    CHECK(worst_gap(run, deterministic(fact(run, "beta"), 150, 1, chance)) < 0.003);
  }
  SECTION("the differential equations, at short steps") {
    Trial run(seeded(outbreak(150, kClosed + R"("steps_per_day": 400)"), 1e6), one_cell(1e9));
    const double beta = 2.5 / (0.2 * (2 + 0.6 * 4));
    CHECK(worst_gap(run, deterministic(beta, 150, 10000, [](double rate) { return rate / 10000; })) < 0.01);
  }
}

TEST_CASE("the final size is that of the stated R0, whatever the step, cell size and layout") {
  const int steps_per_day = GENERATE(1, 4);
  const int side = GENERATE(1, 12);
  const Map map = make_map(
      {.width = side, .height = side, .cell_km = 40, .people = [=](int, int) { return 3e7 / side / side; }});
  Trial run(
      seeded(outbreak(300, kClosed +
                               R"("r0": 2, "home_fatality": 0, "hospital_fatality": 0, "steps_per_day": )" +
                               std::to_string(steps_per_day)),
             1000),
      map);
  run.finish();
  CHECK(run.tally().infections / 3e7 == Approx(0.796812130).margin(side == 1 ? 0.001 : 0.004));
}

TEST_CASE("the shares who go to hospital and die are the stated ones") {
  const auto [parameters, hospitalised, dead] = GENERATE(
      std::tuple(R"("r0": 0)", 0.6 * 0.05, 0.6 * (0.05 * 0.18 + 0.95 * 0.003)),
      std::tuple(
          R"("r0": 0, "symptomatic": 0.96, "hospitalised": 0.2, "home_fatality": 0.1, "hospital_fatality": 0.1)",
          0.96 * 0.2, 0.96 * 0.1));
  Trial run(seeded(outbreak(250, kClosed + parameters), 1e7), one_cell(1e7));
  run.finish();
  CHECK(fact(run, "hospitalised_share") == Approx(hospitalised));
  CHECK(fact(run, "fatal_share") == Approx(dead));
  CHECK(total(run, kAdmissions) == Approx(1e7 * hospitalised).margin(3 * std::sqrt(1e7 * hospitalised)));
  CHECK(total(run, kD) == Approx(1e7 * dead).margin(3 * std::sqrt(1e7 * dead)));
}

TEST_CASE("one, two and four identical age classes agree") {
  const std::string ages = GENERATE(
      R"("age_shares": [1])", R"("age_shares": [0.3, 0.7], "contacts_by_age": [[3, 7], [3, 7]])",
      R"("age_shares": [0.25, 0.25, 0.25, 0.25])",
      R"("age_shares": [0.25, 0.25, 0.25, 0.25], "contacts_by_age": [[5, 1, 1, 1], [1, 5, 1, 1], [1, 1, 5, 1], [1, 1, 1, 5]])");
  const double beta = fact(Trial(outbreak(1, ""), one_cell(1)), "beta");
  Trial run(seeded(outbreak(150, kClosed + ages), 1e6), one_cell(1e9));
  CHECK(worst_gap(run, deterministic(beta, 150, 1, chance)) < 0.004);
}

TEST_CASE("ages that differ reach the final sizes of their contact matrix, and die by their own severity") {
  Trial run(
      seeded(outbreak(400,
                      kClosed + R"("r0": 2, "age_shares": [0.75, 0.25], "contacts_by_age": [[10, 1], [3, 4]],
      "hospitalised": 0, "home_fatality_by_age": [0, 0.002])"),
             1000),
      one_cell(1e8));
  run.finish();
  const double scale = 2 / (7 + std::sqrt(12.0));  // Over the matrix's largest eigenvalue.
  double young = 1;
  double old = 1;
  for (int i = 0; i < 500; ++i) {
    young = chance(scale * (10 * young + old));
    old = chance(scale * (3 * young + 4 * old));
  }
  CHECK(fact(run, "ever_infected_age_1") / 0.75e8 == Approx(young).margin(0.001));
  CHECK(fact(run, "ever_infected_age_2") / 0.25e8 == Approx(old).margin(0.001));
  CHECK(fact(run, "deaths_age_1") == 0);
  CHECK(fact(run, "deaths_age_2") == Approx(0.25e8 * old * 0.6 * 0.002).epsilon(0.03));
}
