#include "core/models/classic_grid_sir/reference.hpp"

#include "core/compute/thread_pool.hpp"

namespace spreadlab::classic {
namespace {

std::vector<double> unpack(const Plane& plane, const CellLayout& layout) {
  std::vector<double> values;
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x)
      values.push_back(layout.stores(x, y) ? plane[layout.index(x, y)] : 0);
  }
  return values;
}

}  // namespace

std::array<std::vector<double>, kFields> run_reference(const Input& input, int days) {
  ThreadPool pool(1);
  return run_reference(input, days, pool, [](int) {});
}

std::array<std::vector<double>, kFields> run_reference(const Input& input, int days, ThreadPool& pool,
                                                       const std::function<void(int day)>& after_day) {
  const size_t width = input.layout.width();
  const size_t height = input.layout.height();
  const auto coefficient = [&](int which) { return unpack(input.coefficients[which], input.layout); };
  const auto beta = coefficient(kBeta);
  const auto gamma = coefficient(kGamma);
  const auto d_s = coefficient(kDS);
  const auto d_i = coefficient(kDI);
  const auto d_r = coefficient(kDR);
  std::array<std::vector<double>, kFields> now;
  for (const int field : {kS, kI, kR}) now[field] = unpack(input.state[field], input.layout);
  auto next = now;

  const auto step_row = [&](size_t y) {
    if (y == 0 || y + 1 == height) return;
    const auto& [s, i, r] = now;
    for (size_t c = y * width + 1; c + 1 < (y + 1) * width; ++c) {
      const auto laplacian = [&](const std::vector<double>& u) {
        return u[c - 1] + u[c + 1] + u[c - width] + u[c + width] - 4 * u[c];
      };
      next[kS][c] = s[c] + d_s[c] * laplacian(s) - beta[c] * s[c] * i[c];
      next[kI][c] = i[c] + d_i[c] * laplacian(i) + beta[c] * s[c] * i[c] - gamma[c] * i[c];
      next[kR][c] = r[c] + d_r[c] * laplacian(r) + gamma[c] * i[c];
    }
  };
  for (int day = 1; day <= days; ++day) {
    for (int step = 0; step < input.substeps; ++step) {
      pool.for_each(input.layout.height(), step_row);
      now.swap(next);
    }
    after_day(day);
  }
  return now;
}

}  // namespace spreadlab::classic
