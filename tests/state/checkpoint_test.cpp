#include <sstream>

#include "core/base/digest.hpp"
#include "tests/state/worlds.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace spreadlab;

namespace {

void load(const std::string& bytes, Run& run) {
  std::istringstream file(bytes);
  read_checkpoint(file, "run.checkpoint", [&](Archive& archive) { run.transfer(archive); });
}

/// With a digest that fits again.
std::string sealed(std::string bytes) {
  bytes.resize(bytes.size() - 16);
  Digest digest;
  digest.add(std::span(bytes));
  return bytes + digest.hex();
}

}  // namespace

TEST_CASE("a run that is saved and loaded every day goes as one that is not") {
  const Map map = test::tall_map(40, 50);
  for (const Scenario& scenario : test::eventful_scenarios(map)) {
    test::Trial unbroken(scenario, map);
    std::string saved = test::checkpoint_of(unbroken);
    while (!unbroken.finished()) {
      INFO(scenario.model->name << " from day " << unbroken.day());
      test::Trial resumed(scenario, map, 1 + unbroken.day() % 3);
      load(saved, resumed);
      REQUIRE((test::everything_about(resumed) == test::everything_about(unbroken)));
      resumed.step();
      unbroken.step();
      REQUIRE((test::everything_about(resumed) == test::everything_about(unbroken)));
      saved = test::checkpoint_of(resumed);
      REQUIRE((saved == test::checkpoint_of(unbroken)));
    }
  }
}

TEST_CASE("a checkpoint does not show the ranks that wrote it, and any number can go on from it") {
  const Map map = test::tall_map(40, 130);
  for (const Scenario& scenario : test::eventful_scenarios(map)) {
    INFO(scenario.model->name);
    const auto go_half_way = [](Run& run) {
      while (run.day() < 8) run.step();
      return test::checkpoint_of(run);
    };
    test::Trial alone(scenario, map);
    const std::string saved = go_half_way(alone);
    alone.finish();
    test::on_ranks(3, scenario, map, [&](Run& run) { CHECK((go_half_way(run) == saved)); });
    test::on_ranks(4, scenario, map, [&](Run& run) {
      load(saved, run);
      run.finish();
      CHECK((test::everything_about(run) == test::everything_about(alone)));
    });
  }
}

TEST_CASE("a checkpoint that is cut or altered anywhere is known for damaged before it is loaded") {
  const Map map = test::tall_map(8, 9);
  const Scenario scenario = test::eventful_scenarios(map)[0];
  test::Trial run(scenario, map);
  run.step();
  const std::string whole = test::checkpoint_of(run);
  test::Trial fresh(scenario, map);
  for (size_t at = 0; at < whole.size(); at += at < 40 || at + 200 > whole.size() ? 1 : 151) {
    std::string altered = whole;
    altered[at] ^= 4;
    CHECK_THROWS_AS(load(altered, fresh), DamagedCheckpoint);
    CHECK_THROWS_AS(load(whole.substr(0, at), fresh), DamagedCheckpoint);
  }
  CHECK(fresh.day() == 0);

  std::string newer = whole;
  newer[kCheckpointMagic.size()] = 2;
  CHECK_THAT(test::input_error([&] { load(sealed(newer), fresh); }),
             ContainsSubstring("needs a newer Spreadlab"));
  test::Trial other(scenario, test::tall_map(8, 12));
  CHECK_THAT(test::input_error([&] { load(whole, other); }), ContainsSubstring("sizes are not this run's"));
}
