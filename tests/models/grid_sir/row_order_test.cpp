#include "core/models/grid_sir/row_order.hpp"

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "tests/support/catch.hpp"

using namespace spreadlab;

TEST_CASE("the reference's order of rows gives what stepping the whole grid gives") {
  const int height = GENERATE(1, 7, 63, 64, 65, 200);
  const int steps = GENERATE(1, 8, 9, 93);
  using Buffers = std::array<std::vector<uint64_t>, 2>;
  const auto step_row = [](Buffers& rows, int y, int step) {
    const std::vector<uint64_t>& now = rows[step % 2];
    rows[1 - step % 2][y + 1] = 3 * now[y] + 5 * now[y + 1] + 7 * now[y + 2] + step;
  };
  std::vector<uint64_t> start(height + 2);
  std::iota(start.begin(), start.end(), 1);
  Buffers plain = {start, start};
  for (int step = 0; step < steps; ++step) {
    for (int y = 0; y < height; ++y) step_row(plain, y, step);
  }
  Buffers ordered = {start, start};
  ThreadPool pool(3);
  grid_sir::step_rows(height, steps, pool, [&](int y, int step) { step_row(ordered, y, step); });
  CHECK(ordered == plain);
}
