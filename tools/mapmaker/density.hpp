#pragma once

#include <span>

#include "tools/mapmaker/cover.hpp"

namespace spreadlab::mapmaker {

/// People known to live around a position.
struct Settlement {
  Point position;
  double people = 0;
  double area_km2 = 0;  ///< 0 if unknown: then the distance to other settlements tells.
};

/// How each region's population is shared among its cells. The density is smooth over all land, across
/// borders too, and follows the settlements if there are any.
Cover spread_people(const Map& map, Cover cover, std::span<const Settlement> settlements);

}  // namespace spreadlab::mapmaker
