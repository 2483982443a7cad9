#include "core/geo/projection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/compute/math.hpp"

namespace spreadlab {
namespace {

using Node = Projection::Node;

constexpr double kRadiansPerDegree = math::kPi / 180;
constexpr double kKmPerDegree = 6371.0088 * kRadiansPerDegree;

double cosine_of_latitude(double degrees) { return math::cos(degrees * kRadiansPerDegree); }

/// Lagrange's weights for the nodes 0, 1, 2 and 3.
std::array<double, 4> cubic_weights(double t) {
  return {-(t - 1) * (t - 2) * (t - 3) / 6, t * (t - 2) * (t - 3) / 2, -t * (t - 1) * (t - 3) / 2,
          t * (t - 1) * (t - 2) / 6};
}

/// At `u` steps east and `v` steps north of the origin.
Node interpolate(const Projection& lattice, double u, double v) {
  const int column = std::clamp(static_cast<int>(u) - 1, 0, lattice.side - 4);
  const int row = std::clamp(static_cast<int>(v) - 1, 0, lattice.side - 4);
  const auto east = cubic_weights(u - column);
  const auto north = cubic_weights(v - row);
  Node sum;
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) {
      const Node& node = lattice.nodes[(row + j) * lattice.side + column + i];
      sum.x_km += north[j] * east[i] * node.x_km;
      sum.y_km += north[j] * east[i] * node.y_km;
    }
  }
  return sum;
}

}  // namespace

double distance_km(Point a, Point b) {
  const double dx = double{a.x_km} - b.x_km;
  const double dy = double{a.y_km} - b.y_km;
  return std::sqrt(dx * dx + dy * dy);
}

double distance_to_segment_km(Point point, Point a, Point b) {
  const double dx = double{b.x_km} - a.x_km, dy = double{b.y_km} - a.y_km;
  const double px = double{point.x_km} - a.x_km, py = double{point.y_km} - a.y_km;
  const double along = a == b ? 0 : std::clamp((px * dx + py * dy) / (dx * dx + dy * dy), 0.0, 1.0);
  return std::sqrt((px - along * dx) * (px - along * dx) + (py - along * dy) * (py - along * dy));
}

GeoBox box_around(std::span<const LatLon> positions) {
  const auto box_from = [&](double west) {
    GeoBox box{{90, 720}, {-90, -720}};
    for (const LatLon position : positions) {
      const double lon = position.lon - 360 * std::floor((position.lon - west) / 360);
      box.south_west = {std::min(box.south_west.lat, position.lat), std::min(box.south_west.lon, lon)};
      box.north_east = {std::max(box.north_east.lat, position.lat), std::max(box.north_east.lon, lon)};
    }
    return box;
  };
  const auto span = [](const GeoBox& box) { return box.north_east.lon - box.south_west.lon; };
  const GeoBox usual = box_from(-180);
  const GeoBox pacific = box_from(0);
  return span(pacific) < span(usual) - 1 ? pacific : usual;
}

Projection Projection::sample(GeoBox box, int side, const std::function<Node(LatLon)>& exact) {
  const auto [south_west, north_east] = box;
  Projection lattice;
  lattice.origin = south_west;
  lattice.step = {(north_east.lat - south_west.lat) / (side - 1),
                  (north_east.lon - south_west.lon) / (side - 1)};
  lattice.side = side;
  for (int j = 0; j < side; ++j) {
    for (int i = 0; i < side; ++i) {
      lattice.nodes.push_back(
          exact({south_west.lat + j * lattice.step.lat, south_west.lon + i * lattice.step.lon}));
    }
  }
  return lattice;
}

Projection Projection::around(GeoBox box) {
  const LatLon south_west = box.south_west;
  const LatLon north_east = box.north_east;
  const double meridian = (south_west.lon + north_east.lon) / 2;
  const double widest = cosine_of_latitude(std::clamp(0.0, south_west.lat, north_east.lat));
  const double half_width_km = (north_east.lon - meridian) * kKmPerDegree * widest;
  return sample(box, 17, [&](LatLon at) {
    return Node{half_width_km + (at.lon - meridian) * kKmPerDegree * cosine_of_latitude(at.lat),
                (north_east.lat - at.lat) * kKmPerDegree};
  });
}

std::optional<Point> Projection::project(LatLon position) const {
  if (side == 0) return std::nullopt;
  double east = position.lon - origin.lon;
  east -= 360 * std::floor(east / 360);
  const double u = east / step.lon;
  const double v = (position.lat - origin.lat) / step.lat;
  const bool inside = u >= 0 && u <= side - 1 && v >= 0 && v <= side - 1;
  if (!inside) return std::nullopt;
  const Node node = interpolate(*this, u, v);
  return Point{static_cast<float>(node.x_km), static_cast<float>(node.y_km)};
}

LatLon Projection::unproject(Point point) const {
  if (side == 0) return {};
  const double last = side - 1;
  const double h = 1e-4;
  double u = last / 2;
  double v = last / 2;
  for (int newton_step = 0; newton_step < 12; ++newton_step) {
    const Node at = interpolate(*this, u, v);
    const Node east = interpolate(*this, u + h, v);
    const Node north = interpolate(*this, u, v + h);
    const Node du{(east.x_km - at.x_km) / h, (east.y_km - at.y_km) / h};
    const Node dv{(north.x_km - at.x_km) / h, (north.y_km - at.y_km) / h};
    const Node miss{point.x_km - at.x_km, point.y_km - at.y_km};
    const double determinant = du.x_km * dv.y_km - dv.x_km * du.y_km;
    const double move_u = (miss.x_km * dv.y_km - dv.x_km * miss.y_km) / determinant;
    const double move_v = (du.x_km * miss.y_km - miss.x_km * du.y_km) / determinant;
    if (!std::isfinite(move_u + move_v)) break;
    u = std::clamp(u + move_u, 0.0, last);
    v = std::clamp(v + move_v, 0.0, last);
  }
  const double lon = origin.lon + u * step.lon;
  return {origin.lat + v * step.lat, lon - 360 * std::floor((lon + 180) / 360)};
}

}  // namespace spreadlab
