#include "core/compute/window.hpp"

namespace spreadlab {

Window::Window(const StencilPlanes& planes, int rows_per_call, int depth) {
  state_.size = 2 * depth + rows_per_call;
  coefficients_.size = depth + rows_per_call + 1;
  const size_t state_floats = planes.state.size() * kWindowStride;
  const size_t coefficient_floats = (1 + planes.coefficients.size()) * kWindowStride;
  memory_ = Plane(state_.size * state_floats + coefficients_.size * coefficient_floats);

  float* rows = memory_.data();
  const auto lay_out = [&rows](Ring& ring, size_t floats) {
    for (int slot = 0; slot < 2 * ring.size; ++slot) ring.slots.push_back(rows + slot % ring.size * floats);
    rows += ring.size * floats;
  };
  lay_out(state_, state_floats);
  lay_out(coefficients_, coefficient_floats);
  extents_.resize(coefficients_.slots.size());
  upcoming_.reserve(rows_per_call * (2 * planes.state.size() + planes.coefficients.size() + 1));
}

}  // namespace spreadlab
