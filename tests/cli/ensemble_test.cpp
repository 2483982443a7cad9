#include "core/data/table.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

struct Town : test::Workspace {
  Town() {
    write("regions.csv",
          "name,district,type,population,area_m2,lat,lon\nAsh,East,P,20000,2e7,10,76\nElm,East,C,70000,6e7,"
          "10.1,76\n");
    write("s.json", R"({"version": 1, "model": "commuter-seir", "map": {"regions": "regions.csv"}, "days": 60,
        "parameters": {"p": {"range": [0.01, 0.04]}}, "seeds": [{"region": "Ash", "infected": 10}]})");
  }
};

}  // namespace

TEST_CASE("--runs writes ordered bands and a row a run, the same on any thread count") {
  const Town here;
  const test::Outcome outcome = here.spreadlab("run s.json --out a --runs 9 --threads 1");
  REQUIRE(outcome.status == 0);
  CHECK_THAT(outcome.err, ContainsSubstring("died out in 0 of 9 runs"));
  REQUIRE(here.spreadlab("run s.json --out b --runs 9 --threads 3").status == 0);
  for (const std::string name : {"bands.csv", "region_bands.csv", "runs.csv", "summary.json"}) {
    CHECK(here.read("a/" + name) == here.read("b/" + name));
  }
  CHECK_THAT(here.read("a/summary.json"), ContainsSubstring(R"("ranges": {"p": [0.01, 0.04]})"));

  const Table bands = Table::read(here / "a/bands.csv");
  REQUIRE(bands.rows() == 61 * 6);
  const size_t last = bands.rows() - 2;
  CHECK(bands.text(last, bands.column("quantity")) == "new_infections");
  for (size_t column = bands.column("p05"); column < bands.column("p95"); ++column) {
    CHECK(bands.number(last, column) < bands.number(last, column + 1));
  }
}

TEST_CASE("a row of runs.csv is enough to repeat that run, and the first is the one in the usual files") {
  const Town here;
  REQUIRE(here.spreadlab("run s.json --out all --runs 4").status == 0);
  const Table runs = Table::read(here / "all/runs.csv");
  const auto cell = [&](size_t row, const char* column) {
    return std::string(runs.text(row, runs.column(column)));
  };
  REQUIRE(
      here.spreadlab("run s.json --out one --seed " + cell(3, "seed") + " --set p=" + cell(3, "p")).status ==
      0);
  CHECK(here.hash("one") == cell(3, "state_hash"));
  CHECK(here.hash("all") == cell(0, "state_hash"));
}

TEST_CASE("--runs refuses a bad count, and a single run says what it did with a range") {
  const Town here;
  CHECK(here.spreadlab("run s.json --out a --runs 0").status == 2);
  CHECK_THAT(here.spreadlab("run s.json --out a").err, ContainsSubstring("middle of each range"));
}
