#pragma once

#include <optional>
#include <vector>

#include "core/geo/map.hpp"

namespace spreadlab {

enum class BorderKind { coast, between_districts, between_regions };

BorderKind kind_of(const Map& map, const Border& border);

struct Edge {
  Point top;
  Point bottom;

  double x_at(double y) const {
    return top.x_km + (double{bottom.x_km} - top.x_km) * (y - top.y_km) / (double{bottom.y_km} - top.y_km);
  }
  Point at(float y) const { return {static_cast<float>(x_at(y)), y}; }
};

/// Leaves out level edges, which no scan line crosses.
std::vector<Edge> edges_of(const Map& map, const std::vector<uint32_t>& borders);

struct Box {
  Point min;
  Point max;
};

/// The regions of a map as areas, to fill and to point at. The map must outlive it.
class RegionShapes {
 public:
  explicit RegionShapes(const Map& map);

  bool has_outline(uint32_t region) const { return !borders_[region].empty(); }
  /// Indices into Map::borders.
  const std::vector<uint32_t>& borders(uint32_t region) const { return borders_[region]; }
  /// Of a region with no outline, just its position.
  Box bounds(uint32_t region) const { return bounds_[region]; }
  /// Three corners for each triangle; together they cover the region once.
  std::vector<Point> triangles(uint32_t region) const;
  std::optional<uint32_t> region_at(Point point) const;

 private:
  const Map& map_;
  std::vector<std::vector<uint32_t>> borders_;
  std::vector<Box> bounds_;
};

}  // namespace spreadlab
