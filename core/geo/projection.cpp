#include "core/geo/projection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace spreadlab {
namespace {

using Node = Projection::Node;

constexpr double radians_per_degree = 0.017453292519943295;
constexpr double km_per_degree = 6371.0088 * radians_per_degree;

/// By its series, since C libraries round the cosine differently.
double cosine_of_latitude(double degrees) {
  const double x = degrees * radians_per_degree;
  double sum = 1;
  for (int k = 24; k > 0; k -= 2) sum = 1 - sum * x * x / (k * (k - 1));
  return sum;
}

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

Projection Projection::sample(LatLon south_west, LatLon north_east, int side,
                              const std::function<Node(LatLon)>& exact) {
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

Projection Projection::around(LatLon south_west, LatLon north_east) {
  const double meridian = (south_west.lon + north_east.lon) / 2;
  const double widest = cosine_of_latitude(std::clamp(0.0, south_west.lat, north_east.lat));
  const double half_width_km = (north_east.lon - meridian) * km_per_degree * widest;
  return sample(south_west, north_east, 17, [&](LatLon at) {
    return Node{half_width_km + (at.lon - meridian) * km_per_degree * cosine_of_latitude(at.lat),
                (north_east.lat - at.lat) * km_per_degree};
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
