#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/models/classic_grid_sir/input.hpp"

/// The classic rule on grids that are computed, not read from files.
namespace spreadlab::verify {

struct ClassicCell {
  std::array<float, classic::kFields> state;               ///< S, I, R
  std::array<float, classic::kCoefficients> coefficients;  ///< beta, gamma, dS, dI, dR
};

classic::Input classic_input(RasterSize size, const std::function<ClassicCell(int x, int y)>& cell_at);

/// S, I and R, row by row, after `days` on the fast kernel.
std::array<std::vector<float>, classic::kFields> run_classic_kernel(classic::Input input, int days,
                                                                    ThreadPool& pool);

}  // namespace spreadlab::verify
