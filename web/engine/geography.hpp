#pragma once

#include "core/geo/map.hpp"
#include "web/engine/js.hpp"

namespace spreadlab::engine {

/// What the page needs to draw a map and name its parts: a Geography of web/page/engine/types.ts.
val geography_of(const Map& map);

/// People per km2 in each cell, and Simulation::kSea at sea.
std::vector<float> density_of(const CellGrid& grid);

val to_js(Point point);

}  // namespace spreadlab::engine
