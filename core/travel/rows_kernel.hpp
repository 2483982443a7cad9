#pragma once

#include "core/travel/travel_matrix.hpp"

namespace spreadlab {

/// sums[k] += weight T_ik, for one row i.
void scatter(TravelRow row, double weight, std::span<double> sums);

/// sum_k T_ik values[k], added up in one order on every target.
double gather(TravelRow row, std::span<const double> values);

}  // namespace spreadlab
