#pragma once

#include <span>
#include <string_view>

#include "core/models/model.hpp"
#include "core/models/stochastic_sei2hrd/hospitals.hpp"
#include "core/models/stochastic_sei2hrd/population.hpp"

namespace spreadlab::sei2hrd {

/// As Simulation::paint, for the population's own cells. Shares are 0 where nobody lives, and a cell shows
/// its largest region's hospitals.
void paint_layer(const Population& population, const Hospitals& hospitals, const CellGrid& grid,
                 ThreadPool& pool, std::string_view layer, std::span<float> out);

}  // namespace spreadlab::sei2hrd
