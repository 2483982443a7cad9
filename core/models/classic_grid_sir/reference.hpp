#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/models/classic_grid_sir/input.hpp"

namespace spreadlab::classic {

/// S, I and R, row by row, after `days` of the rule as it is written, in double precision.
std::array<std::vector<double>, kFields> run_reference(const Input& input, int days);
/// The same on a pool. `after_day` may throw to stop it.
std::array<std::vector<double>, kFields> run_reference(const Input& input, int days, ThreadPool& pool,
                                                       const std::function<void(int day)>& after_day);

}  // namespace spreadlab::classic
