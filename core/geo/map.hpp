#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace spreadlab {

struct LatLon {
  double lat = 0;
  double lon = 0;
};

/// A position on the map's plane, in km east and south of its top-left corner.
struct Point {
  float x_km = 0;
  float y_km = 0;
};

/// A county, or whatever the smallest reporting unit is.
struct Region {
  std::string id;    ///< What scenarios and results call it: "53033".
  std::string name;  ///< What people call it: "King County".
  uint32_t district = 0;
  double population = 0;
  double area_km2 = 0;
  LatLon centre;
  char type = 'P';  ///< P village, M municipality, C corporation: how strongly it draws commuters.
};

/// A state, or whatever groups the regions.
struct District {
  std::string id;    ///< "53"
  std::string name;  ///< "Washington"
  std::string code;  ///< "WA", or empty.
};

/// Neighbouring cells of one row in which one region has residents.
/// A cell on a border lies in a run of each of its regions.
struct CellRun {
  uint32_t row = 0;
  uint32_t column = 0;
  uint32_t length = 0;
  uint32_t region = 0;
  uint32_t first = 0;  ///< Where its `length` values start in CellGrid::people.
};

/// Who lives where. A cell in no run is sea. Row 0 is the northernmost.
struct CellGrid {
  int width = 0;
  int height = 0;
  int coarsen = 1;  ///< How many of the finest cells make one cell's side.
  double cell_km = 0;
  std::vector<CellRun> runs;       ///< Sorted by row, then region, then column.
  std::vector<uint32_t> row_runs;  ///< Row y has the runs from row_runs[y] up to row_runs[y + 1].
  /// All positive multiples of 1/256, so that sums are exact in any order.
  std::vector<double> people;
};

struct Airport {
  std::string code;
  Point position;  ///< On land at every coarsening.
  uint32_t region = 0;
};

struct Route {
  uint32_t from = 0;  ///< Index into Map::airports.
  uint32_t to = 0;
  double flights_per_day = 0;
};

struct Place {
  std::string name;
  Point position;
  double population = 0;
  uint32_t region = 0;
};

struct Map {
  std::string name;         ///< "us"
  std::string source;       ///< Which data it was made from: "census" or "built-in" for the US.
  std::string fingerprint;  ///< A digest of the finest version, kept by its coarsenings.
  std::vector<std::string> credits;
  std::vector<Region> regions;
  std::vector<District> districts;
  CellGrid grid;  ///< Empty for a map of regions alone.
  std::vector<Airport> airports;
  std::vector<Route> routes;
  std::vector<Place> places;  ///< Largest first.

  /// Where a position lies on the map's plane, or nothing if it is far off the map.
  std::optional<Point> project(LatLon position) const;
  LatLon unproject(Point point) const;
};

}  // namespace spreadlab
