#pragma once

#include <filesystem>
#include <vector>

#include "core/geo/topology.hpp"

namespace spreadlab {

/// The outlines of the map's regions, matched by whichever property names the most of them.
/// Features and regions that match nothing go into the map's notes.
std::vector<Outline> read_geojson(Map& map, const std::filesystem::path& file);

}  // namespace spreadlab
