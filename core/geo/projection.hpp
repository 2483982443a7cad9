#pragma once

#include <functional>
#include <optional>
#include <span>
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

  bool operator==(const Point&) const = default;
};

double distance_km(Point a, Point b);
double distance_to_segment_km(Point point, Point a, Point b);

/// Across the antimeridian, the eastern longitude is above 180.
struct GeoBox {
  LatLon south_west;
  LatLon north_east;
};

GeoBox box_around(std::span<const LatLon> positions);

/// Any map projection, as a lattice in latitude and longitude with cubic interpolation.
/// It needs no projection library and no trigonometry, so it gives the same bits everywhere.
struct Projection {
  struct Node {
    double x_km = 0;
    double y_km = 0;
  };

  LatLon origin;  ///< The south-western node.
  LatLon step;
  int side = 0;             ///< Nodes along each side: at least 4, or 0 if the map is nowhere on Earth.
  std::vector<Node> nodes;  ///< Row by row, from the south.

  static Projection sample(GeoBox box, int side, const std::function<Node(LatLon)>& exact);
  /// An equal-area (sinusoidal) projection, with its origin at the top left of the box.
  static Projection around(GeoBox box);

  /// Nothing outside the lattice.
  std::optional<Point> project(LatLon position) const;
  LatLon unproject(Point point) const;
};

}  // namespace spreadlab
