#include "core/models/stochastic_sei2hrd/dispersal.hpp"

#include <cmath>

#include "tests/models/stochastic_sei2hrd/worlds.hpp"

using namespace spreadlab;
using namespace spreadlab::test;

TEST_CASE("a mean distance of 2 km on cells of 1 km gives the known weights") {
  const std::vector<double> kernel = gaussian_kernel(2);
  CHECK(kernel[0] * kernel[0] == Approx(0.05863).margin(5e-6));
  CHECK(kernel[0] * kernel[1] == Approx(0.04877).margin(5e-6));
  CHECK(kernel[1] * kernel[1] == Approx(0.04057).margin(5e-6));
}

TEST_CASE("a kernel sums to one and has its mean distance") {
  for (const double cells : {0.0, 0.01, 0.4, 2.0, 12.0}) {
    const std::vector<double> kernel = gaussian_kernel(cells);
    CHECK(2 * std::accumulate(kernel.begin(), kernel.end(), 0.0) - kernel[0] == Approx(1).margin(1e-5));
  }
  const std::vector<double> kernel = gaussian_kernel(12);
  const int radius = static_cast<int>(kernel.size()) - 1;
  double mean = 0;
  for (int x = -radius; x <= radius; ++x) {
    for (int y = -radius; y <= radius; ++y)
      mean += kernel[std::abs(x)] * kernel[std::abs(y)] * std::hypot(x, y);
  }
  CHECK(mean == Approx(12).epsilon(0.002));
}

TEST_CASE("units land by the kernel, renormalised over the weights, however many leave at once") {
  constexpr int kWidth = 23, kCells = kWidth * 21, kSource = 2 * kWidth + 18, kUnits = 600000;
  const int at_once = GENERATE(1, 200, 600000);
  std::vector<float> weights(kCells);
  for (int cell = 0; cell < kCells; ++cell)
    weights[cell] = cell % kWidth == 3 ? 0 : static_cast<float>(cell % 5);
  ThreadPool pool(1);
  const Dispersal dispersal(12, weights, kWidth, pool);
  std::vector<double> landed(kCells);
  for (int i = 0; i < kUnits / at_once; ++i) {
    Random random(1, Purpose::kOther, i);
    dispersal.scatter(random, kSource, at_once,
                      [&](uint32_t cell, int64_t units) { landed.at(cell) += units; });
  }
  CHECK(std::accumulate(landed.begin(), landed.end(), 0.0) == kUnits);

  const std::vector<double> kernel = gaussian_kernel(12);
  std::vector<double> expected(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    expected[cell] =
        weights[cell] * kernel[std::abs(cell % kWidth - 18)] * kernel[std::abs(cell / kWidth - 2)];
  }
  const double scale = kUnits / std::accumulate(expected.begin(), expected.end(), 0.0);
  for (int cell = 0; cell < kCells; ++cell) {
    CHECK(std::abs(landed[cell] - scale * expected[cell]) <= 4.5 * std::sqrt(scale * expected[cell]));
  }
}

TEST_CASE("each infectious class has its own kernel, and virus lands by people or by land") {
  const auto people = [](int x, int) { return x == 0 ? 1e6 : x == 1 ? 1e5 : 0.01; };
  const Map map =
      make_map({.width = 3, .height = 1, .people = people, .region = [](int x, int) { return x; }});
  const auto virus = [&](const std::string& parameters) {
    return last_report(seeded(outbreak(10, R"("r0": 0, "distance_km": 0, "symptomatic_distance_km": 2, )" +
                                               parameters),
                              1e6),
                       map)
        .regions[kVirus];
  };
  CHECK(virus(R"("symptomatic_emission": 0)")[1] == 0);
  const auto by_people = virus(R"("emission": 0, "symptomatic_emission": 5, "virus_decay": 0.01)");
  CHECK(by_people[1] / by_people[0] == Approx(0.1 * 0.04877 / 0.05863).epsilon(0.02));
  CHECK(by_people[2] == 0);
  const auto by_land =
      virus(R"("emission": 0, "symptomatic_emission": 5, "virus_decay": 0.01, "landing": "land")");
  CHECK(by_land[1] / by_land[0] == Approx(0.04877 / 0.05863).epsilon(0.02));
  CHECK(by_land[2] > 0);
}
