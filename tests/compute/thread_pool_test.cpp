#include "core/compute/thread_pool.hpp"

#include <stdexcept>

#include "tests/support/catch.hpp"

using namespace spreadlab;

TEST_CASE("the pool runs every task once, round after round") {
  ThreadPool pool(GENERATE(1, 2, 3));
  std::vector<int> calls(37);
  for (int round = 0; round < 200; ++round) pool.for_each(37, [&](int index) { ++calls[index]; });
  CHECK(calls == std::vector<int>(37, 200));
}

TEST_CASE("the pool reports the first failing task on any thread count") {
  ThreadPool pool(GENERATE(1, 3));
  const auto fail_from_five = [](int index) {
    if (index >= 5) throw std::runtime_error(std::to_string(index));
  };
  CHECK_THROWS_WITH(pool.for_each(20, fail_from_five), "5");
  CHECK_NOTHROW(pool.for_each(5, fail_from_five));
}
