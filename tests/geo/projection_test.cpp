#include "core/geo/projection.hpp"

#include <cmath>
#include <numbers>

#include "tests/support/catch.hpp"

namespace spreadlab {
namespace {

TEST_CASE("the lattice follows a conic projection to a few metres, both ways") {
  const auto conic = [](LatLon at) {
    constexpr double kRadians = std::numbers::pi / 180;
    const double radius = 6371 * std::sqrt(1.35 - 1.2 * std::sin(at.lat * kRadians)) / 0.6;
    const double angle = 0.6 * (at.lon + 96) * kRadians;
    return Projection::Node{2500 + radius * std::sin(angle), radius * std::cos(angle) - 6500};
  };
  const Projection projection = Projection::sample({{20, -130}, {52, -62}}, 25, conic);
  for (int i = 0; i < 200; ++i) {
    const LatLon at{20.01 + i * 37 % 200 * 0.16, -129.9 + i * 0.34};
    const Point point = projection.project(at).value_or(Point{});
    CHECK(std::hypot(point.x_km - conic(at).x_km, point.y_km - conic(at).y_km) < 0.003);
    CHECK(projection.unproject(point).lat == Approx(at.lat).margin(1e-5).epsilon(0));
    CHECK(projection.unproject(point).lon == Approx(at.lon).margin(1e-5).epsilon(0));
  }
  CHECK_FALSE(projection.project({-96, 40}));
  CHECK_FALSE(projection.project({40, 96}));
  CHECK_FALSE(projection.project({NAN, -96}));
  CHECK_FALSE(Projection().project({0, 0}));
}

TEST_CASE("a map may straddle the antimeridian") {
  const std::vector<LatLon> fiji = {{-19, 177}, {-16, -178}};
  const GeoBox box = box_around(fiji);
  CHECK(box.north_east.lon - box.south_west.lon == 5);
  const Projection projection = Projection::around(box);
  const Point west = projection.project({-17, 179.5}).value_or(Point{});
  const Point east = projection.project({-17, -179.5}).value_or(Point{});
  CHECK(east.x_km - west.x_km == Approx(106.34).margin(0.01));
  CHECK(projection.unproject(east).lon == Approx(-179.5));
}

}  // namespace
}  // namespace spreadlab
