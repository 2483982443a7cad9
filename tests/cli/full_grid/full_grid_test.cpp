#include <fmt/core.h>
#include <sys/resource.h>

#include "core/data/table.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

/// With a seed in each of these counties, the outbreak is over within the run.
std::string scenario(int days, const std::string& rest) {
  std::string seeds;
  for (const char* county : {"36061", "06037", "17031", "48201", "53033", "08031", "13121", "12086", "27053",
                             "49035", "04013", "29095", "06075", "30111", "48141"}) {
    seeds += fmt::format(R"({}{{"region": "{}", "infected": 100}})", seeds.empty() ? "" : ",", county);
  }
  return fmt::format(R"({{"version": 1, "model": "grid-sir", "map": "us", "days": {}, "seeds": [{}]{}}})",
                     days, seeds, rest);
}

}  // namespace

TEST_CASE("on the US map, coarse grids end within 1% of the full grid, and all keep their people") {
  const test::Workspace folder;
  folder.write("us.json", scenario(240, ""));
  double full_size = 0;
  for (const int coarsen : {1, 2, 4, 8, 16}) {
    INFO("coarsen " << coarsen);
    REQUIRE(folder.spreadlab(fmt::format("run us.json --out out --force --no-regions --coarsen {}", coarsen))
                .status == 0);
    const Table totals = Table::read(folder / "out/totals.csv");
    const auto value = [&](size_t day, const char* column) {
      return totals.number(day, totals.column(column));
    };
    const auto people = [&](size_t day) { return value(day, "S") + value(day, "I") + value(day, "R"); };
    double infections = 0;
    for (size_t day = 0; day <= 240; ++day) infections += value(day, "new_infections");
    if (coarsen == 1) full_size = infections;
    CHECK(infections == Approx(full_size).epsilon(0.01));
    CHECK(infections == Approx(value(0, "S") - value(240, "S")).epsilon(1e-3));
    CHECK(people(240) == Approx(people(0)).epsilon(1e-5));
    CHECK(value(240, "I") < 1e-3 * people(0));
  }
}

TEST_CASE("the full grid fits in 350 MB with every term switched on") {
  const test::Workspace folder;
  folder.write("us.json", scenario(3, R"(,
      "parameters": {"beta": {"density": [[1, 0.3], [1000, 0.5]]}, "diffusion_i": 25, "flights": 1, "commuting": 0.2},
      "measures": [{"type": "lockdown", "from": 1, "to": 2, "districts": ["NY"]},
                   {"type": "vaccination", "from": 0, "to": 2}])"));
  REQUIRE(folder.spreadlab("run us.json --out out --threads 2").status == 0);
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  CHECK(1024.0 * static_cast<double>(usage.ru_maxrss) < 350e6);
}
