#include "core/ensemble/batch.hpp"

#include <atomic>
#include <cmath>
#include <map>
#include <numeric>

#include "core/base/memory.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/ranks.hpp"

using namespace spreadlab;

namespace {

/// Each job's result is its square.
struct Squares : Batch {
  explicit Squares(int count) {
    jobs.resize(count);
    std::iota(jobs.begin(), jobs.end(), 0);
    run = [this](int job, ThreadPool&, const CarryOn& carry_on) -> std::optional<Member> {
      ++started;
      before(job);
      if (!carry_on(0.5)) return std::nullopt;
      return Member{.outcomes = {1.0 * job * job}};
    };
    collect = [this](int job, Member member) { results.emplace(job, member.outcomes[0]); };
  }

  bool run_on(int count) {
    bool complete = false;
    test::ThreadRanks::run(count, [&](Ranks& ranks) {
      const bool here = run_batch(*this, 2, 2, ranks);
      if (ranks.rank() == 0) complete = here;
    });
    return complete;
  }

  std::function<void(int)> before = [](int) {};
  std::atomic<int> started = 0;
  std::multimap<int, double> results;
};

}  // namespace

TEST_CASE("a batch does each job once, over threads and ranks") {
  const int count = GENERATE(0, 1, 60);
  Squares batch(count);
  CHECK(batch.run_on(GENERATE(1, 2)));
  CHECK(batch.started == count);
  REQUIRE(std::ssize(batch.results) == count);
  for (int job = 0; job < count; ++job) CHECK(batch.results.find(job)->second == job * job);
}

TEST_CASE("a batch stops when it is cancelled or a job fails, and keeps what is finished") {
  const int ranks = GENERATE(1, 2);
  Squares cancelled(5000);
  cancelled.progress = [](double done) { return done < 10; };
  CHECK_FALSE(cancelled.run_on(ranks));
  CHECK(cancelled.results.size() >= 8);
  CHECK(cancelled.started < 100);

  Squares failing(5000);
  failing.before = [](int job) {
    if (job == 12) throw InputError("job 12", "bad");
  };
  CHECK(test::input_error([&] { failing.run_on(ranks); }) == "job 12: bad");
  CHECK_FALSE(failing.results.empty());
}

TEST_CASE("work is refused with its size if it cannot fit in memory, and waits its turn if it can") {
  const double limit = memory_limit_bytes();
  if (std::isinf(limit)) return;
  CHECK_THAT(test::input_error([] { MemoryClaim(4e15, "big.json", "shrink it"); }),
             ContainsSubstring("big.json: this needs about 4000000.0 GB of memory, and this machine allows"));

  Squares batch(20);
  batch.before = [&](int) {
    const MemoryClaim most(0.7 * limit, "", "");
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  };
  CHECK(batch.run_on(1));
  CHECK(batch.results.size() == 20);

  const MemoryClaim half(0.5 * limit, "", "");
  CHECK_THAT(test::input_error([&] { batch.run_on(1); }), ContainsSubstring("in use"));
}
