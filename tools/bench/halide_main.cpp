// The classic rule in Halide, as a contestant of the benchmark: it answers each line with G updates/s.
//
//   spreadlab-bench-halide THREADS [STEPS WIDTH HEIGHT ROWS]
//
// Halide gets every advantage: fused multiply-adds, code for this very processor, padded arrays in
// place of boundary tests, and no count of new infections.

#include <Halide.h>
#include <malloc.h>

#include <bit>
#include <cstdlib>
#include <iostream>

#include "tools/bench/bench.hpp"
#include "tools/bench/dense_grid.hpp"

namespace spreadlab::bench {
namespace {

using Halide::Buffer;
using Halide::Expr;
using Halide::Func;
using Halide::ImageParam;
using Halide::Var;

/// `steps` fused in tiles, each step sliding down the tile `rows` at a time. With as many rows as the tile
/// has, each step covers the whole tile before the next. The defaults are the best that halide-search found.
struct Schedule {
  int steps = dense::kHalideSteps;
  int width = 736;
  int height = 448;
  int rows = 1;
};

constexpr int kPad = 64;
constexpr int kStride = dense::kWidth + 2 * kPad + 16;

Func define(const std::vector<ImageParam>& in, const Schedule& schedule, const Halide::Target& target) {
  const Var x;
  const Var y;
  std::vector<Func> steps(schedule.steps + 1);
  steps[0](x, y) = {in[0](x, y), in[1](x, y), in[2](x, y)};
  for (int t = 0; t < schedule.steps; ++t) {
    const Func& u = steps[t];
    const auto diffused = [&](int f) {
      const Expr laplacian =
          u(x - 1, y)[f] + u(x + 1, y)[f] + u(x, y - 1)[f] + u(x, y + 1)[f] - 4 * u(x, y)[f];
      return u(x, y)[f] + in[5 + f](x, y) * laplacian;
    };
    const Expr infections = in[3](x, y) * u(x, y)[0] * u(x, y)[1];
    const Expr recoveries = in[4](x, y) * u(x, y)[1];
    steps[t + 1](x, y) = {diffused(0) - infections, diffused(1) + infections - recoveries,
                          diffused(2) + recoveries};
  }

  const int lanes = target.natural_vector_size<float>();
  const Var xo;
  const Var yo;
  const Var tile;
  const Var row;
  Func out = steps.back();
  out.bound(x, 0, dense::kWidth).bound(y, 0, dense::kHeight);
  out.tile(x, y, xo, yo, x, y, schedule.width, schedule.height).fuse(xo, yo, tile).parallel(tile);
  out.split(y, y, row, schedule.rows).vectorize(x, lanes);
  for (int t = 1; t < schedule.steps; ++t) {
    steps[t].store_at(out, tile).compute_at(out, y).vectorize(x, lanes).align_storage(x, lanes);

    if (schedule.rows < schedule.height)
      steps[t].fold_storage(y, static_cast<int>(std::bit_ceil(schedule.rows + 2U)));
  }

  return out;
}

class Contest {
 public:
  explicit Contest(const Schedule& schedule)
      : schedule_(schedule), arrays_(11, size_t{kStride} * (dense::kHeight + 2 * kPad)) {
    for (int which = 0; which < 11; ++which) {
      Buffer<float> buffer(arrays_[which], kStride, dense::kHeight + 2 * kPad);
      buffer.set_min(-kPad, -kPad);
      buffer.for_each_element([&](int x, int y) { buffer(x, y) = dense::value(which % 8, x, y); });
      buffers_.push_back(buffer);
    }
    for (int which = 0; which < 8; ++which) {
      inputs_.emplace_back(Halide::Float(32), 2).set_host_alignment(64);
      inputs_.back().dim(0).set_min(-kPad).dim(1).set_min(-kPad).set_stride(kStride);
    }
    target_ = Halide::get_host_target()
                  .with_feature(Halide::Target::NoAsserts)
                  .with_feature(Halide::Target::NoBoundsQuery);
    pass_ = define(inputs_, schedule, target_);
    pass_.compile_jit(target_);
  }

  void run() {
    for (int step = 0; step < dense::kSteps; step += schedule_.steps) {
      for (int which = 0; which < 8; ++which) inputs_[which].set(buffers_[which]);
      std::vector<Buffer<>> next;
      for (int f = 0; f < 3; ++f) {
        next.emplace_back(
            Buffer<float>(buffers_[8 + f].get()->cropped({{0, dense::kWidth}, {0, dense::kHeight}})));
        std::swap(buffers_[f], buffers_[8 + f]);
      }
      pass_.realize(Halide::Realization(next), target_);
    }
  }

  float at(int field, int x, int y) const { return buffers_[field](x, y); }

 private:
  Schedule schedule_;
  Arrays arrays_;
  std::vector<Buffer<float>> buffers_;
  std::vector<ImageParam> inputs_;
  Halide::Target target_;
  Func pass_;
};

int serve(const std::vector<std::string>& words) {
  setenv("HL_NUM_THREADS", words.at(0).c_str(), 1);
  // Halide allocates for each tile; keep the system from taking those pages back in between.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  const auto number = [&](size_t i) { return std::stoi(words.at(i)); };
  Contest contest(words.size() > 1 ? Schedule{number(1), number(2), number(3), number(4)} : Schedule{});
  contest.run();
  dense::Plain plain;
  plain.run(number(0));
  const float difference = plain.difference([&](int f, int x, int y) { return contest.at(f, x, y); });
  if (difference > dense::kAgreement) {
    std::cerr << "Halide's result differs from the plain loop's by " << difference << '\n';
    return 1;
  }
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << dense::kGigaUpdates / seconds([&] { contest.run(); }) << std::endl;
  }
  return 0;
}

}  // namespace
}  // namespace spreadlab::bench

int main(int argc, char** argv) {
  try {
    return spreadlab::bench::serve({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
