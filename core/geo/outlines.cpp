#include "core/geo/outlines.hpp"

#include <algorithm>

namespace spreadlab {
namespace {

/// The area between two edges, from `top` down to wherever the sweep has reached.
struct Trapezoid {
  const Edge* left = nullptr;
  const Edge* right = nullptr;
  float top = 0;

  void close(float bottom, std::vector<Point>& corners) const {
    const Point a = left->at(top), b = right->at(top), c = right->at(bottom), d = left->at(bottom);
    if (a != b) corners.insert(corners.end(), {a, b, c});
    if (c != d) corners.insert(corners.end(), {a, c, d});
  }
};

}  // namespace

std::vector<Edge> edges_of(const Map& map, const std::vector<uint32_t>& borders) {
  std::vector<Edge> edges;
  for (const uint32_t border : borders) {
    const std::vector<Point>& points = map.borders[border].points;
    for (size_t i = 1; i < points.size(); ++i) {
      if (points[i - 1].y_km < points[i].y_km) edges.push_back({points[i - 1], points[i]});
      if (points[i - 1].y_km > points[i].y_km) edges.push_back({points[i], points[i - 1]});
    }
  }
  return edges;
}

BorderKind kind_of(const Map& map, const Border& border) {
  if (border.other == kNoRegion) return BorderKind::coast;
  const bool same = map.regions[border.region].district == map.regions[border.other].district;
  return same ? BorderKind::between_regions : BorderKind::between_districts;
}

RegionShapes::RegionShapes(const Map& map) : map_(map), borders_(map.regions.size()) {
  for (const Region& region : map.regions) bounds_.push_back({region.position, region.position});
  for (uint32_t index = 0; index < map.borders.size(); ++index) {
    const Border& border = map.borders[index];
    for (const uint32_t region : {border.region, border.other}) {
      if (region == kNoRegion || border.points.empty()) continue;
      Box& box = bounds_[region];
      if (borders_[region].empty()) box = {border.points[0], border.points[0]};
      borders_[region].push_back(index);
      for (const Point point : border.points) {
        box.min = {std::min(box.min.x_km, point.x_km), std::min(box.min.y_km, point.y_km)};
        box.max = {std::max(box.max.x_km, point.x_km), std::max(box.max.y_km, point.y_km)};
      }
    }
  }
}

// A sweep from north to south. Unlike ear clipping it copes with holes, islands and lines that cross.
std::vector<Point> RegionShapes::triangles(uint32_t region) const {
  std::vector<Edge> edges = edges_of(map_, borders_[region]);
  std::stable_sort(edges.begin(), edges.end(),
                   [](const Edge& a, const Edge& b) { return a.top.y_km < b.top.y_km; });
  std::vector<float> levels;
  for (const Edge& edge : edges) levels.insert(levels.end(), {edge.top.y_km, edge.bottom.y_km});
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Point> corners;
  std::vector<const Edge*> active;
  std::vector<Trapezoid> open;
  size_t next = 0;
  for (size_t level = 0; level < levels.size(); ++level) {
    const float y = levels[level];
    std::erase_if(active, [&](const Edge* edge) { return edge->bottom.y_km <= y; });
    while (next < edges.size() && edges[next].top.y_km <= y) active.push_back(&edges[next++]);
    const double middle = (double{y} + levels[std::min(level + 1, levels.size() - 1)]) / 2;
    std::stable_sort(active.begin(), active.end(),
                     [&](const Edge* a, const Edge* b) { return a->x_at(middle) < b->x_at(middle); });
    std::vector<Trapezoid> now;
    for (size_t i = 1; i < active.size(); i += 2) now.push_back({active[i - 1], active[i], y});
    for (const Trapezoid& old : open) {
      const auto same = std::find_if(now.begin(), now.end(), [&](const Trapezoid& other) {
        return other.left == old.left && other.right == old.right;
      });
      if (same == now.end()) {
        old.close(y, corners);
      } else {
        same->top = old.top;
      }
    }
    open = std::move(now);
  }
  return corners;
}

std::optional<uint32_t> RegionShapes::region_at(Point point) const {
  for (uint32_t region = 0; region < bounds_.size(); ++region) {
    const auto [min, max] = bounds_[region];
    if (point.x_km < min.x_km || point.x_km > max.x_km) continue;
    if (point.y_km < min.y_km || point.y_km > max.y_km) continue;
    bool inside = false;
    for (const Edge& edge : edges_of(map_, borders_[region])) {
      const bool spans = edge.top.y_km <= point.y_km && point.y_km < edge.bottom.y_km;
      if (spans && edge.x_at(point.y_km) > point.x_km) inside = !inside;
    }
    if (inside) return region;
  }
  return std::nullopt;
}

}  // namespace spreadlab
