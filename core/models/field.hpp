#pragma once

#include <vector>

#include "core/data/grid.hpp"
#include "core/models/model.hpp"

/// Parameters that vary from place to place. All of these throw InputError for a value outside the
/// parameter's range, naming its line or cell.
namespace spreadlab {

/// One value a region, from a number, a table or the regions' densities.
std::vector<double> values_by_region(const ParameterValue& value, const Map& map);

/// One value a cell of the setup's map. A cell that regions share takes their mean, weighted by people,
/// as does a cell that covers several of a finer grid file. Only a grid file gives the sea values but 0.
NumberGrid values_by_cell(const ParameterValue& value, const Setup& setup);

/// A grid file as it is.
NumberGrid read_field_grid(const ParameterValue& value);

}  // namespace spreadlab
