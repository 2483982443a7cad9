#include "core/verify/classic.hpp"

#include <fmt/core.h>

#include "core/compute/stepper.hpp"
#include "core/models/classic_grid_sir/reference.hpp"
#include "core/verify/workload.hpp"

namespace spreadlab::verify {
namespace {

constexpr RasterSize kFullSize{2944, 1792};

/// Uneven enough that a slip of one cell or one term shows. Outbreaks start 97 cells apart, so their fronts
/// cross the kernel's tiles and vectors at every offset, and meet.
ClassicCell uneven_cell(int x, int y, double beta_scale) {
  int turn = 0;
  const auto up_to = [&](double most) {
    return static_cast<float>(most * (1 - (x * 7 + y * 13 + ++turn * 5) % 31 / 62.0));
  };
  return {{up_to(0.95), x % 97 == 3 && y % 97 == 3 ? 0.02F : 0, up_to(0.02)},
          {up_to(0.7 * beta_scale), up_to(0.1), up_to(0.1), up_to(0.2), up_to(0.15)}};
}

}  // namespace

classic::Input classic_input(RasterSize size, const std::function<ClassicCell(int x, int y)>& cell_at) {
  classic::Input input{CellLayout::dense(size.width, size.height), {}, {}};
  for (Plane& plane : input.state) plane = Plane(input.layout.size());
  for (Plane& plane : input.coefficients) plane = Plane(input.layout.size());
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const ClassicCell cell = cell_at(x, y);
      const size_t index = input.layout.index(x, y);
      for (size_t k = 0; k < cell.state.size(); ++k) input.state[k][index] = cell.state[k];
      if (x == 0 || y == 0 || x + 1 == size.width || y + 1 == size.height) continue;
      for (size_t k = 0; k < cell.coefficients.size(); ++k)
        input.coefficients[k][index] = cell.coefficients[k];
    }
  }
  return input;
}

std::array<std::vector<float>, classic::kFields> run_classic_kernel(classic::Input input, int days,
                                                                    ThreadPool& pool) {
  const CellLayout& layout = input.layout;
  StencilPlanes planes;
  for (Plane& plane : input.state) planes.state.push_back(std::move(plane));
  for (Plane& plane : input.coefficients) planes.coefficients.push_back({0, std::move(plane)});
  Stepper stepper(layout, classic::kernel(), std::move(planes), pool);
  stepper.step(days * input.substeps);
  std::array<std::vector<float>, classic::kFields> fields;
  for (size_t field = 0; field < fields.size(); ++field) {
    for (int y = 0; y < layout.height(); ++y) {
      const float* row = stepper.planes().state[field].data() + layout.index(0, y);
      fields[field].insert(fields[field].end(), row, row + layout.width());
    }
  }
  return fields;
}

Section compare_classic(const Workload& workload, ThreadPool& pool, const OnDay& on_day) {
  const RasterSize size{kFullSize.width / workload.coarsen, kFullSize.height / workload.coarsen};
  const auto input = [&](double beta_scale) {
    return classic_input(size, [=](int x, int y) { return uneven_cell(x, y, beta_scale); });
  };
  const auto reference = classic::run_reference(input(1), workload.days, pool, on_day);
  const auto fast = run_classic_kernel(input(1 + workload.planted_error), workload.days, pool);
  Gaps cells;
  double surplus = 0;
  double everyone = 0;
  for (size_t field = 0; field < fast.size(); ++field) {
    for (size_t cell = 0; cell < fast[field].size(); ++cell) {
      cells.add(fast[field][cell] - reference[field][cell]);
      surplus += fast[field][cell] - reference[field][cell];
      everyone += reference[field][cell];
    }
  }
  return {fmt::format("classic-grid-sir against its reference: {} x {} = {} cells, {} steps", size.width,
                      size.height, size.width * size.height, workload.days),
          {{"Largest difference in a cell's S, I or R", cells.largest(), 0, 1e-5},
           {"Mean difference", cells.mean(), 0, 1e-6},
           {"Sum of S + I + R over the reference's, less 1", surplus / everyone, 0, 1e-6}}};
}

}  // namespace spreadlab::verify
