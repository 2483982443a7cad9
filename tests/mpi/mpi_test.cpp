#include "tests/cli/stopping.hpp"
#include "tests/support/catch.hpp"

using namespace spreadlab;

namespace {

/// A rank that waits for ever ends the test, with status 124.
std::string mpirun(int ranks, const std::string& arguments, const std::string& program = "spreadlab") {
  return fmt::format(
      "timeout 200 mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader -n {} "
      "{} {}",
      ranks, program, arguments);
}

/// Four ranks, the last with other arguments. Debian 13's mpirun crashes on its own form for this, "A : B".
std::string mpirun_unlike(const std::string& arguments, const std::string& last_arguments) {
  return mpirun(4,
                fmt::format("'[ $OMPI_COMM_WORLD_RANK = 3 ] || exec spreadlab {}; exec spreadlab {}'",
                            arguments, last_arguments),
                "sh -c");
}

int messages_in(const std::string& text) {
  int count = 0;
  for (size_t at = 0; (at = text.find("spreadlab: ", at)) != std::string::npos; ++at) ++count;
  return count;
}

}  // namespace

TEST_CASE("1, 2, 3 and 5 ranks write the files of one process") {
  const test::Travelling here;
  const std::string run =
      "run us.json --coarsen 8 --set days=45 --netcdf infected --png ever_infected --png-every 99 --out ";
  REQUIRE(here.spreadlab(run + "alone").status == 0);
  for (const int ranks : {1, 2, 3, 5}) {
    const test::Outcome outcome = here.shell(mpirun(ranks, run + "split --force"));
    INFO(ranks << " ranks: " << outcome.err);
    CHECK(outcome.status == 0);
    CHECK(here.differences("alone", "split").empty());
  }
}

TEST_CASE("ranks share the other models, an ensemble and a sweep") {
  const test::Travelling here;
  const std::string command =
      GENERATE("run us-ages --runs 4", "run us-hotspots", "sweep us.json --vary beta=0.3,0.4,0.5 --runs 2");
  const std::string options = " --coarsen 16 --set days=20 --out ";
  REQUIRE(here.spreadlab(command + options + "alone").status == 0);
  CHECK(here.shell(mpirun(3, command + options + "split")).status == 0);
  CHECK(here.differences("-x finished.journal alone", "split").empty());
}

TEST_CASE("a run that one rank is asked to stop, or that is killed, goes on with another number of ranks") {
  const test::Travelling here;
  const std::string run = "run us.json --coarsen 16 --set days=200 --no-regions --resume --out ";
  REQUIRE(here.spreadlab(run + "whole").status == 0);
  const std::string last_rank = "$(pgrep -n -x spreadlab -P $(pgrep -P $!))";
  const test::Outcome asked = here.on_day(5, mpirun(3, run + "out"), "kill -TERM " + last_rank);
  CHECK(asked.status == 1);
  CHECK(messages_in(asked.err) == 1);
  const test::Outcome killed =
      here.on_day(100, mpirun(2, run + "out --checkpoint-every 0"), "kill -KILL " + last_rank);
  CHECK(killed.status != 0);
  CHECK(test::resumed_day(killed) >= 5);
  CHECK(test::resumed_day(here.shell(mpirun(5, run + "out"))) >= 99);
  CHECK(here.differences("whole", "out").empty());
}

TEST_CASE("an error on any rank ends all with one message") {
  const test::Travelling here;
  // Only the last of three ranks has the cell that turns unstable.
  std::string rows;
  for (int y = 0; y < 200; ++y) rows += y == 190 ? "0,900,0\n" : "0,0.1,0\n";
  here.write("beta.csv", rows);
  here.write(
      "classic.json",
      R"({"version": 1, "model": "classic-grid-sir", "days": 50, "grids": {"I": 0.5, "beta": "beta.csv"}})");
  const std::string us = "run us.json --coarsen 16 --out out";
  const auto [command, message] = GENERATE_COPY(table<std::string, const char*>(
      {{mpirun(3, "run classic.json --out out"), "spreadlab: rank 2: classic.json: cell at row 191"},
       {mpirun(3, us + " --forse"), "spreadlab: unknown option"},
       {mpirun(3, us + " --png virus"), "its layers are"},
       {mpirun_unlike(us, "run gone.json --out out"), "spreadlab: rank 3: gone.json"},
       {mpirun_unlike(us, us + " --seed 2"), "rank 3 has other options"}}));
  const test::Outcome outcome = here.shell(command);
  INFO(outcome.err);
  CHECK(outcome.status == 2);
  CHECK(messages_in(outcome.err) == 1);
  CHECK_THAT(outcome.err, ContainsSubstring(message));
  CHECK(here.list(".") == "beta.csv classic.json us.json");
}
