#pragma once

#include <functional>

#include "core/geo/map.hpp"

namespace spreadlab::test {

/// A small map for tests. Regions are "R0", "R1", ... and districts "D0", "D1", ...
struct MapRecipe {
  int width = 16;
  int height = 16;
  double cell_km = 1;
  /// 0 for the sea. Rounded to 1/256.
  std::function<double(int x, int y)> people = [](int, int) { return 100.0; };
  std::function<int(int x, int y)> region = [](int, int) { return 0; };
  int regions_per_district = 1;
};

/// With centres, areas and neighbours. The top-left corner lies at latitude 0 and longitude 0.
Map make_map(const MapRecipe& recipe);

/// The centre of a cell, for a seed.
LatLon position_of_cell(const Map& map, int x, int y);

/// GeoJSON for a square, from its south-western corner. `properties` is the inside of a JSON object.
std::string square_feature(const std::string& properties, double lon, double lat, double side = 0.1);
std::string collection(const std::vector<std::string>& features);

}  // namespace spreadlab::test
