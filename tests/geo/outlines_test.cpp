#include "core/geo/outlines.hpp"

#include <cmath>

#include "core/geo/topology.hpp"
#include "tests/support/catch.hpp"

namespace spreadlab {
namespace {

using Lists = std::vector<std::vector<uint32_t>>;

/// A degree is a kilometre here: corners are (y, x).
Map outlined(const std::vector<Outline>& outlines, size_t regions) {
  Map map;
  map.regions.resize(regions);
  const auto flat = [](LatLon at) { return Projection::Node{at.lon, at.lat}; };
  map.projection = Projection::sample({{-30, -30}, {60, 60}}, 4, flat);
  add_outlines(map, outlines);
  return map;
}

Outline square(uint32_t region, double x, double y, double side) {
  return {region, {{y, x}, {y, x + side}, {y + side, x + side}, {y + side, x}}};
}

double area_of(const std::vector<Point>& corners) {
  double area = 0;
  for (size_t i = 0; i < corners.size(); i += 3) {
    const Point a = corners[i], b = corners[i + 1], c = corners[i + 2];
    area += std::abs((b.x_km - a.x_km) * (c.y_km - a.y_km) - (c.x_km - a.x_km) * (b.y_km - a.y_km)) / 2;
  }
  return area;
}

TEST_CASE("a shared side is stored once, and lines are told apart") {
  Map map = outlined({square(0, 0, 0, 2), square(1, 2, 0, 2), square(2, 4, 0, 2)}, 3);
  map.regions[2].district = 1;
  std::vector<double> km(3);
  for (const Border& border : map.borders) {
    for (size_t i = 1; i < border.points.size(); ++i) {
      km[static_cast<int>(kind_of(map, border))] += distance_km(border.points[i - 1], border.points[i]);
    }
  }
  CHECK(km == std::vector<double>{16, 2, 2});
}

TEST_CASE("regions with holes, enclaves and islands are filled and hit") {
  const Outline arrow{2, {{20, 0}, {25, 4}, {21, 8}, {29, 5}}};
  const Map map =
      outlined({square(0, 0, 0, 10), square(0, 4, 4, 2), square(1, 4, 4, 2), square(0, 20, 0, 1), arrow}, 4);
  const RegionShapes shapes(map);
  CHECK(area_of(shapes.triangles(0)) == Approx(97));
  CHECK(area_of(shapes.triangles(1)) == Approx(4));
  CHECK(area_of(shapes.triangles(2)) == Approx(15.5));
  CHECK(shapes.region_at({1, 5}) == 0U);
  CHECK(shapes.region_at({5, 5}) == 1U);
  CHECK(shapes.region_at({20.5F, 0.5F}) == 0U);
  CHECK_FALSE(shapes.region_at({15, 0.5F}));
  CHECK_FALSE(shapes.region_at({4, 22}));
  CHECK(shapes.bounds(0).max == Point{21, 10});
  CHECK_FALSE(shapes.has_outline(3));
}

TEST_CASE("neighbours share a side, a corner, or a line drawn twice") {
  const Map map =
      outlined({square(0, 0, 0, 4), square(1, 4, 4, 4), square(2, 4.01, 1, 2), square(3, 0, 4.1, 3)}, 4);
  CHECK(map.neighbours == Lists{{1, 2}, {0}, {0}, {}});
}

TEST_CASE("a region that has shrunk to a line keeps its place") {
  const Map map = outlined({square(0, 0, 0, 4), {1, {{1, 4}, {2, 4}, {1, 4}}}}, 2);
  CHECK(distance_km(RegionShapes(map).bounds(1).min, {4, 1}) == 0);
  CHECK(map.neighbours == Lists{{1}, {0}});
}

TEST_CASE("simplifying drops corners but keeps the shape, however small") {
  Outline large{0}, small{1};
  for (int i = 0; i < 628; ++i) {
    large.corners.push_back({20 * std::sin(i / 100.0), 20 * std::cos(i / 100.0)});
    small.corners.push_back({40 + 0.2 * std::sin(i / 100.0), 0.2 * std::cos(i / 100.0)});
  }
  Map map = outlined({large, small}, 2);
  const std::vector<Point> exact = map.borders[0].points;
  map.borders = simplified(map.borders, 0.25);
  const std::vector<Point>& kept = map.borders[0].points;
  CHECK(kept.size() < 40);
  for (const Point point : exact) {
    double least = 1e9;
    for (size_t i = 1; i < kept.size(); ++i)
      least = std::min(least, distance_to_segment_km(point, kept[i - 1], kept[i]));
    CHECK(least < 0.3);
  }
  CHECK(RegionShapes(map).region_at({0, 40}) == 1U);
}

}  // namespace
}  // namespace spreadlab
