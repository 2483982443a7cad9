#include <random>

#include "tests/cli/stopping.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

const std::string kRun = "spreadlab run us.json --coarsen 16 --netcdf infected --png infected --png-every 50";
const std::string kSaving = kRun + " --out out --checkpoint-every 0 --resume";
const std::string kNewest = ".out.spreadlab-partial/checkpoints/run.checkpoint";

struct WithResult : test::Travelling {
  WithResult() { REQUIRE(shell(kRun + " --out whole").status == 0); }

  /// The day of the last row that a stopped run wrote.
  int last_day() const { return std::stoi(shell("tail -n 1 .out.spreadlab-partial/totals.csv").out); }

  test::Outcome finish(const std::string& options = "") const {
    test::Outcome outcome = shell(kRun + " --out out --resume " + options);
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK(differences("whole", "out").empty());
    CHECK(list(".") == "out us.json whole");
    return outcome;
  }
};

}  // namespace

TEST_CASE("a signal saves the run, and it goes on to the same files on other threads") {
  const WithResult here;
  int day = 0;
  for (const std::string signal : {"TERM", "INT", "USR1"}) {
    const test::Outcome stopped =
        here.on_day(day + 5, kRun + " --out out --resume --threads 1", "kill -" + signal + " $!");
    CHECK(stopped.status == 1);
    CHECK_THAT(stopped.err,
               ContainsSubstring(day == 0 ? "starts over" : fmt::format("checkpoint of day {}.", day)));
    day = std::stoi(stopped.err.substr(stopped.err.find("stopped on day ") + 15));
  }
  CHECK(test::resumed_day(here.finish("--threads 3")) == day);
  CHECK_THAT(here.finish().err, ContainsSubstring("already complete"));
}

TEST_CASE("a run that is killed again and again loses no more than an interval each time") {
  const WithResult here;
  std::mt19937 random(1);
  for (int reached = 0; reached < 70; reached = here.last_day()) {
    const test::Outcome killed =
        here.on_day(reached + 4, kSaving, fmt::format("sleep 0.0{:02}; kill -KILL $!", random() % 25));
    CHECK(test::resumed_day(killed) >= reached - 1);
    if (std::filesystem::exists(here / "out")) break;
  }
  // And while the last files are written and moved.
  for (int tries = 0; tries < 6; ++tries)
    here.on_day(90, kSaving, fmt::format("sleep 0.0{:02}; kill -KILL $!", 12 * tries));
  here.finish();
}

TEST_CASE("a checkpoint that is cut short gives way to the one before, and says so") {
  const WithResult here;
  here.on_day(10, kSaving, "kill $!");
  const int day = here.last_day();
  SECTION("the state") {
    REQUIRE(here.shell("truncate -s 50000 " + kNewest).status == 0);
    const test::Outcome outcome = here.finish();
    CHECK_THAT(outcome.err, ContainsSubstring("run.checkpoint: the checkpoint is cut short or damaged"));
    CHECK(test::resumed_day(outcome) == day - 1);
  }
  SECTION("the rows written so far") {
    REQUIRE(here.shell("truncate -s 100 .out.spreadlab-partial/regions.csv").status == 0);
    const test::Outcome outcome = here.finish();
    CHECK_THAT(outcome.err,
               ContainsSubstring("regions.csv: this part of the checkpoint is missing or cut short"));
    CHECK_THAT(outcome.err, ContainsSubstring("starts over"));
  }
}

TEST_CASE("a run that can write no more keeps its last checkpoint") {
  const WithResult here;
  const test::Outcome full = here.shell("ulimit -f 8000; " + kSaving);
  CHECK(full.status == 1);
  CHECK_THAT(full.err, ContainsSubstring("cannot write regions.csv"));
  const int day = std::stoi(full.err.substr(full.err.find("The checkpoint of day ") + 22));
  CHECK(test::resumed_day(here.finish()) == day);
}

TEST_CASE("a checkpoint of another scenario is refused and kept, and a forgotten --resume sets it aside") {
  const test::Travelling here;
  here.write("beta.csv", "state,beta\nNY,0.5\n");
  const std::string run =
      R"(spreadlab run us.json --out out --set 'beta={"table": "beta.csv", "default": 0.4}' --set days=9000 )";
  here.on_day(3, run + "--coarsen 16", "kill $!");
  const std::string saved = here.read(kNewest);
  for (const auto& [change, told] : {std::pair{"--coarsen 16 --set gamma=0.2", "parameters.gamma was 0.1666"},
                                     {"--coarsen 16 --seed 2", "seed was 1 and is now 2"},
                                     {"--coarsen 8", "--coarsen was 16 and is now 8"},
                                     {"--coarsen 16 --no-regions", "--no-regions was false"},
                                     {"--coarsen 16", "the file for beta"}}) {
    if (std::string(told) == "the file for beta") here.write("beta.csv", "state,beta\nNY,0.6\n");
    const test::Outcome refusal = here.shell(run + "--resume " + change);
    CHECK(refusal.status == 2);
    CHECK_THAT(refusal.err, ContainsSubstring(told));
    CHECK((here.read(kNewest) == saved));
  }
  const test::Outcome anew = here.shell("ulimit -f 1; " + run + "--coarsen 16");
  CHECK_THAT(anew.err, ContainsSubstring("Starting over"));
  CHECK((here.read(".out.spreadlab-partial.earlier/checkpoints/run.checkpoint") == saved));
}

TEST_CASE("an ensemble that is killed goes on to the same files") {
  const test::Travelling here;
  const std::string run = "spreadlab run us-uncertain --coarsen 16 --set days=40 --runs 7 --out ";
  REQUIRE(here.shell(run + "whole").status == 0);
  const std::string journal = ".out.spreadlab-partial/checkpoints/finished.journal";
  here.on_day(40, run + "out --checkpoint-every 0",
              fmt::format("until [ -s {} ] || ! kill -0 $!; do sleep 0.005; done; kill -KILL $!", journal));
  CHECK(test::resumed_day(here.shell(run + "out --resume --threads 3")) == 40);
  CHECK(here.differences("whole", "out").empty());
}

TEST_CASE("the checkpoints of format version 1 go on to the results of an unbroken run") {
  const std::string model =
      GENERATE("grid-sir", "classic-grid-sir", "stochastic-sei2hrd", "commuter-seir", "network-sir");
  const test::Frozen here;
  std::filesystem::rename(here / model, here / ".out.spreadlab-partial");
  const std::string run = fmt::format("run {}.json --no-regions --out ", model);
  CHECK(test::resumed_day(here.spreadlab(run + "out --resume")) > 0);
  REQUIRE(here.spreadlab(run + "whole").status == 0);
  CHECK(here.read("out/summary.json") == here.read("whole/summary.json"));
  CHECK(here.read("out/totals.csv") == here.read("whole/totals.csv"));
}
