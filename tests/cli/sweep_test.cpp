#include "core/data/table.hpp"
#include "tests/cli/stopping.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

struct Towns : test::Travelling {
  Towns() {
    write("regions.csv",
          "name,district,type,population,area_m2,lat,lon\nAsh,East,P,20000,2e7,10,76\nElm,East,C,70000,6e7,"
          "10.1,76\n");
    const std::string start =
        R"({"version": 1, "model": "commuter-seir", "map": {"regions": "regions.csv"}, "days": 100, "seeds": [{"region": "Ash", "infected": 10}])";
    write("none.json", start + "}");
    write("lockdown.json", start + R"(, "measures": [{"type": "lockdown", "from": 20, "to": 59}]})");
  }
};

std::string cell(const Table& table, size_t row, const char* column) {
  return std::string(table.text(row, table.column(column)));
}

}  // namespace

TEST_CASE("a sweep's row is what run gives with the same settings") {
  const Towns here;
  const std::string ranged = R"( --set 'p={"range": [0.02, 0.04]}' --runs 3)";
  REQUIRE(
      here.spreadlab("sweep lockdown.json --out s --vary latent_days=2,4 --vary 'measures[0].from=10:30:10'" +
                     ranged)
          .status == 0);
  REQUIRE(here.spreadlab("run lockdown.json --out r --set latent_days=4 --set 'measures[0].from=10'" + ranged)
              .status == 0);
  const Table swept = Table::read(here / "s/runs.csv");
  const Table alone = Table::read(here / "r/runs.csv");
  REQUIRE(swept.rows() == 18);
  for (size_t run = 0; run < 3; ++run) {
    CHECK(cell(swept, 9 + run, "latent_days") + ' ' + cell(swept, 9 + run, "measures[0].from") == "4 10");
    CHECK(cell(swept, 9 + run, "drawn_p") == cell(alone, run, "p"));
    CHECK(cell(swept, 9 + run, "run_seed") == cell(alone, run, "seed"));
    CHECK(cell(swept, 9 + run, "state_hash") == cell(alone, run, "state_hash"));
    CHECK(swept.number(9 + run, swept.column("restricted_person_days")) == 90'000 * 50);
  }
}

TEST_CASE("strategies are ranked within each setting, and one that only costs comes last") {
  const Towns here;
  here.write("late.json",
             here.spreadlab("check lockdown.json --set measures[0].from=99 --set measures[0].to=99").out);
  REQUIRE(here.spreadlab("sweep late.json none.json lockdown.json --out s --vary p=0,0.03").status == 0);
  const Table table = Table::read(here / "s/strategies.csv");
  std::string order;
  for (size_t row = 0; row < table.rows(); ++row)
    order +=
        cell(table, row, "p") + ' ' + cell(table, row, "scenario") + ' ' + cell(table, row, "front") + '\n';
  CHECK(order.starts_with("0 none.json 1\n0 late.json 2\n0 lockdown.json 3\n0.03 lockdown.json 1\n"));
  const auto number = [&](size_t row, const char* column) { return table.number(row, table.column(column)); };
  REQUIRE(cell(table, 5, "scenario") == "none.json");
  CHECK(number(3, "averted_per_1000_days") ==
        Approx((number(5, "infections") - number(3, "infections")) / (90 * 40)));
}

TEST_CASE("a sweep skips finished runs after a kill, after damage to its journal, and when it is widened") {
  const Towns here;
  const std::string sweep =
      "spreadlab sweep us.json --coarsen 16 --set days=30 --vary beta=0.3:0.6:0.05 --out ";
  REQUIRE(here.shell(sweep + "whole").status == 0);
  const std::string journal = "out/.spreadlab-runs/finished.journal";
  here.shell(
      fmt::format("{}out --threads 1 --checkpoint-every 0 & until [ -s {} ] || ! kill -0 $!; do sleep 0.005; "
                  "done; kill -KILL $!; wait",
                  sweep, journal));
  CHECK_THAT(here.shell(sweep + "out --threads 3").err, ContainsSubstring("already finished"));
  const test::Outcome damaged = here.shell("truncate -s -9 " + journal + " && " + sweep + "out");
  CHECK_THAT(damaged.err, ContainsSubstring("cut short") && ContainsSubstring("Ran 1 of 7 runs"));
  CHECK(here.read("out/runs.csv") == here.read("whole/runs.csv"));
  CHECK(here.read("out/strategies.csv") == here.read("whole/strategies.csv"));
  CHECK_THAT(here.shell(sweep + "out --vary seed=1,2").err, ContainsSubstring("Ran 7 of 14 runs"));
}

TEST_CASE("a journal of format version 1 still spares its runs") {
  const test::Frozen here;
  REQUIRE(here.shell("mkdir out && mv sweep out/.spreadlab-runs").status == 0);
  const std::string sweep = "sweep network-sir.json --vary beta=0.3,0.5 --out ";
  CHECK_THAT(here.spreadlab(sweep + "out").err, ContainsSubstring("Ran 0 of 2 runs"));
  REQUIRE(here.spreadlab(sweep + "whole").status == 0);
  CHECK(here.read("out/runs.csv") == here.read("whole/runs.csv"));
}

TEST_CASE("a sweep refuses bad values before it runs any, and another command's results") {
  const Towns here;
  REQUIRE(here.spreadlab("run none.json --out taken --runs 2").status == 0);
  const std::string before = here.list(".") + here.list("taken");
  const auto [arguments, message] = GENERATE(
      table<std::string, const char*>({{"--out s --vary p=0.5,2", "\"p=2\""},
                                       {"--out s --vary latent_day=2,3", "did you mean \"latent_days\""},
                                       {"--out s --vary seeds[0].region=Oak", "Oak"},
                                       {"--out s --vary p=0.1 --vary p=0.2", "varied twice"},
                                       {"--out s --vary p=0:1:0.001 --runs 1000", "the limit is 100000"},
                                       {"--out taken --vary p=0.1", "--force"}}));
  const test::Outcome outcome = here.spreadlab("sweep none.json " + arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, ContainsSubstring(message));
  CHECK(here.list(".") + here.list("taken") == before);
}
