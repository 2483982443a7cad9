#include <cmath>

#include "core/measures/policy.hpp"
#include "core/scenario/write.hpp"
#include "tests/models/grid_sir/world.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

namespace {

constexpr int kSide = 24;

/// R0 is the western half and R1 the eastern, in one district.
Map plain() {
  return make_map({.width = kSide,
                   .height = kSide,
                   .cell_km = 5,
                   .people = [](int, int) { return 1000.0; },
                   .region = [](int x, int) { return 2 * x / kSide; },
                   .regions_per_district = 2});
}

Scenario outbreak(const Map& map, const std::string& model, const std::string& parameters = "") {
  return seeded(scenario(fmt::format(R"({{"version": 1, "model": "{}", "map": "us", "days": 150,
                                          "parameters": {{{}}}}})",
                                     model, parameters)),
                map, 11, 12, 200);
}

Scenario fenced(Scenario scenario, const Map& map, const std::vector<Point>& line, double factor = 0,
                DayRange days = {0, kLastDay}) {
  Measure barrier{.type = MeasureType::kBarrier, .ranges = {days}, .factor = factor};
  for (const Point point : line) barrier.line.push_back(map.unproject(point));
  scenario.measures.push_back(barrier);
  return scenario;
}

/// A diamond around the seed, with its corners and sides on the centres of cells.
std::vector<Point> diamond() {
  return {{57.5, 32.5}, {87.5, 62.5}, {57.5, 92.5}, {27.5, 62.5}, {57.5, 32.5}};
}

/// The least share ever infected well inside the diamond, and the most outside it.
std::pair<float, float> inside_and_outside(const Simulation& simulation) {
  const std::vector<float> ever = layer(simulation, "ever_infected");
  float inside = 1;
  float outside = 0;
  for (int cell = 0; cell < kSide * kSide; ++cell) {
    const int steps = std::abs(cell % kSide - 11) + std::abs(cell / kSide - 12);
    if (steps < 6) inside = std::min(inside, ever[cell]);
    if (steps > 6) outside = std::max(outside, ever[cell]);
  }
  return {inside, outside};
}

}  // namespace

TEST_CASE("every path of cells out of a closed barrier crosses it, even along the line or through a corner") {
  Restrictions today;
  today.barriers.emplace_back(diamond(), 0);
  std::vector<std::pair<int, int>> reached = {{11, 12}};
  for (size_t next = 0; next < reached.size(); ++next) {
    const auto [x, y] = reached[next];
    REQUIRE(std::abs(x - 11) + std::abs(y - 12) <= 6);
    for (const auto& other : {std::pair(x - 1, y), {x + 1, y}, {x, y - 1}, {x, y + 1}}) {
      const double share = today.passing(5, x, y, other.first, other.second);
      CHECK(share == today.passing(5, other.first, other.second, x, y));
      if (share > 0 && std::find(reached.begin(), reached.end(), other) == reached.end())
        reached.push_back(other);
    }
  }
  CHECK(reached.size() >= 61);
}

TEST_CASE("a closed barrier holds an outbreak in, until it is lifted") {
  const Map map = plain();
  for (const char* model : {"grid-sir", "stochastic-sei2hrd"}) {
    CAPTURE(model);
    Trial run(fenced(outbreak(map, model), map, diamond(), 0, {0, 39}), map);
    while (run.day() < 40) run.step();
    CHECK(inside_and_outside(run.simulation()).first > 0.05);
    CHECK(inside_and_outside(run.simulation()).second == 0);
    run.finish();
    CHECK(inside_and_outside(run.simulation()).second > 0.5);
    CHECK(run.simulation().policy()->restricted_person_days() == 0);
  }
}

TEST_CASE("a barrier's factor scales what crosses it, in both solvers") {
  const Map map = plain();
  const Scenario open = outbreak(map, "grid-sir", R"("beta": 0, "gamma": 0, "diffusion": 0.001)");
  const Scenario leaky = fenced(open, map, {{60, 10}, {60, 110}}, 0.25);
  ThreadPool pool(1);
  const auto east = [](const std::unique_ptr<Simulation>& simulation) {
    simulation->advance(1);
    return simulation->report().regions[kColumnI][1];
  };
  const double unhindered = east(grid_sir::make_reference({open, &map, pool}));
  REQUIRE(unhindered > 0);
  CHECK(east(grid_sir::make_reference({leaky, &map, pool})) == Approx(unhindered / 4).epsilon(1e-3));
  CHECK(east(grid_sir::make_fast({leaky, &map, pool})) == Approx(unhindered / 4).epsilon(1e-3));
}

TEST_CASE("a barrier is written as it was read, and a faulty one is refused") {
  const auto with = [](const std::string& keys, const char* model = "grid-sir") {
    return scenario(fmt::format(
        R"({{"version": 1, "model": "{}", "map": "us", "days": 9, "measures": [{{"type": "barrier", {}}}]}})",
        model, keys));
  };
  const char* line = R"("line": [[40.5, -90], [30, -91.25]])";
  const Measure again = scenario(scenario_json(with(line), {})).measures.at(0);
  REQUIRE(again.line.size() == 2);
  CHECK(again.line[1].lon == -91.25);
  CHECK(again.factor == 0);

  CHECK_THAT(input_error([&] { with(R"("from": 1)"); }), ContainsSubstring("line"));
  CHECK_THAT(input_error([&] { with(R"("line": [[40, -90]])"); }), ContainsSubstring("at least two points"));
  CHECK_THAT(input_error([&] { with(R"("line": [[40], [41, -90]])"); }), ContainsSubstring("line[0]"));
  CHECK_THAT(input_error([&] { with(line + std::string(R"(, "regions": ["R0"])")); }),
             ContainsSubstring("regions"));
  CHECK_THAT(input_error([&] { with(line, "network-sir"); }), ContainsSubstring("has only regions"));
  CHECK_THAT(input_error([&] { const Trial run(with(line), plain()); }),
             ContainsSubstring("line[0]: this point is off the map"));
}
