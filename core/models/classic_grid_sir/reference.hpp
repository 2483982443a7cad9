#pragma once

#include <array>
#include <vector>

#include "core/models/classic_grid_sir/input.hpp"

namespace spreadlab::classic {

/// S, I and R, row by row, after `days` of the rule as it is written, in double precision.
std::array<std::vector<double>, kFields> run_reference(const Input& input, int days);

}  // namespace spreadlab::classic
