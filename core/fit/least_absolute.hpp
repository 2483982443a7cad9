#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/fit/lanes.hpp"
#include "core/fit/minimise.hpp"

namespace spreadlab::fit {

/// One prediction for each datum, with a lane for each of up to four points.
using PredictLanes = std::function<const std::vector<Lanes>&(std::span<const Values>)>;

/// The three unknowns with the least mean absolute error. Missing data are passed over.
Minimum least_absolute_error(const PredictLanes& predict, const Values& data,
                             std::span<const Unknown> unknowns, const Values& start);

}  // namespace spreadlab::fit
