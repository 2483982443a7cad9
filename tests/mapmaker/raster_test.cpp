#include <gdal_priv.h>

#include <algorithm>
#include <numeric>

#include "core/geo/grid.hpp"
#include "core/geo/outlines.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/maps.hpp"
#include "tools/mapmaker/custom.hpp"
#include "tools/mapmaker/gis.hpp"

namespace spreadlab::mapmaker {
namespace {

constexpr int kSide = 60;
constexpr float kNoData = -200;

struct Tiff {
  std::string crs;
  Coordinates top_left;
  double pixel = 0;
  std::function<float(int x, int y)> people = [](int, int) { return 10.0F; };
};

std::filesystem::path write(const test::TempFolder& folder, const Tiff& tiff) {
  GDALAllRegister();
  std::filesystem::path file = folder / "people.tif";
  const GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
      file.c_str(), kSide, kSide, 1, GDT_Float32, nullptr));
  double affine[] = {tiff.top_left.x, tiff.pixel, 0, tiff.top_left.y, 0, -tiff.pixel};
  dataset->SetGeoTransform(affine);
  OGRSpatialReference crs;
  if (!tiff.crs.empty() && crs.SetFromUserInput(tiff.crs.c_str()) == OGRERR_NONE)
    dataset->SetSpatialRef(&crs);
  std::vector<float> values(kSide * kSide);
  for (int i = 0; i < kSide * kSide; ++i) values[i] = tiff.people(i % kSide, i / kSide);
  dataset->GetRasterBand(1)->SetNoDataValue(kNoData);
  REQUIRE(dataset->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, kSide, kSide, values.data(), kSide, kSide,
                                              GDT_Float32, 0, 0, nullptr) == CE_None);
  return file;
}

double total(const Map& map) { return std::accumulate(map.grid.people.begin(), map.grid.people.end(), 0.0); }

TEST_CASE("a raster in any projection keeps its total and its people's place") {
  Tiff tiff = GENERATE(Tiff{"EPSG:4326", {10, 60}, 1.0 / 120}, Tiff{"EPSG:4326", {179.8, -17}, 1.0 / 120},
                       Tiff{"ESRI:54009", {11e6, 4.3e6}, 1000}, Tiff{"EPSG:32643", {6e5, 11e5}, 100},
                       Tiff{"EPSG:3857", {1e6, 8e6}, 1000});
  CAPTURE(tiff.crs);
  tiff.people = [](int x, int y) { return x < 10 ? kNoData : x == 40 && y == 20 ? 1e6F : 0.25F * (y % 2); };
  const test::TempFolder folder;
  const Map map = make_custom({.raster = write(folder, tiff)}, "test");
  CHECK(total(map) == 1e6 + 50 * 30 * 0.25);
  const Coordinates city = Transform(
      tiff.crs, kDegrees)({tiff.top_left.x + 40.5 * tiff.pixel, tiff.top_left.y - 20.5 * tiff.pixel});
  const Point expected = map.project({city.y, city.x}).value_or(Point{});
  CHECK(distance_km(map.regions[0].position, expected) < 0.5 * map.grid.cell_km);
  CHECK(RegionShapes(map).region_at(expected) == 0U);
}

TEST_CASE("an even raster stays even on another grid") {
  const Tiff tiff = GENERATE(Tiff{"EPSG:4326", {10, 50}, 0.01}, Tiff{"ESRI:54009", {11e6, 4.3e6}, 1000});
  const test::TempFolder folder;
  const Map map = make_custom({.raster = write(folder, tiff), .per_km2 = true, .cell_km = 0.7}, "test");
  std::vector<double> people = map.grid.people;
  std::sort(people.begin(), people.end());
  CHECK(people[people.size() / 5] == Approx(4.9).epsilon(0.05));
  CHECK(people.back() == Approx(4.9).epsilon(0.05));
}

TEST_CASE("a country that wraps around the pole can be mapped") {
  const test::TempFolder folder;
  const Tiff tiff{"EPSG:4326", {20, 82}, 2.8, [](int, int y) { return y < 12 ? 1000.0F : kNoData; }};
  Recipe recipe{.raster = write(folder, tiff), .clip = true, .cell_km = 100};
  recipe.outlines = folder.write("o.geojson", R"({"type":"Polygon","coordinates":
      [[[25,55],[105,50],[185,65],[185,70],[105,80],[25,70],[25,55]]]})");
  const Map map = make_custom(recipe, "test");
  CHECK(RegionShapes(map).region_at(map.project({67, -178}).value_or(Point{})) == 0U);
  CHECK(total(map) > 1e5);
}

TEST_CASE("square pixels become the cells, and empty land stays land") {
  const test::TempFolder folder;
  const auto island = [](int x, int y) { return x < 10 ? kNoData : y < 30 ? 0.0F : 100.0F + x; };
  Recipe recipe{.raster = write(folder, {"", {3e5, 7e5}, 1000, island})};
  CHECK_THAT(test::input_error([&] { make_custom(recipe, ""); }), ContainsSubstring("--source-crs"));
  recipe.source_crs = "EPSG:27700";
  const Map map = make_custom(recipe, "test");
  REQUIRE(map.grid.width == kSide);
  CHECK(map.regions[0].area_km2 == 50 * 60);
  const std::vector<double> people = people_per_cell(map.grid);
  for (int i = 0; i < kSide * kSide; i += 7) {
    CHECK((people[i] > 0) == (i % kSide >= 10));
    CHECK(people[i] == Approx(std::max(island(i % kSide, i / kSide), 0.0F)).margin(0.01));
  }
}

TEST_CASE("outlines split a raster's people, and those beyond them are kept or clipped") {
  const test::TempFolder folder;
  Recipe recipe{.outlines = folder.write(
                    "o.geojson", test::collection({test::square_feature(R"("id":"W")", 20.1, 0.1, 0.2),
                                                   test::square_feature(R"("id":"E")", 20.3, 0.1, 0.2)})),
                .raster = write(
                    folder, {"EPSG:4326", {20, 0.6}, 0.01, [](int x, int) { return x < 30 ? 1.0F : 3.0F; }}),
                .cell_km = 0.5};
  const Map kept = make_custom(recipe, "test");
  CHECK(total(kept) == 1800 + 5400);
  CHECK(kept.regions[0].population == Approx(1800).epsilon(0.03));
  CHECK_THAT(kept.notes.at(0), ContainsSubstring("nearest region"));
  recipe.clip = true;
  const Map clipped = make_custom(recipe, "test");
  CHECK(clipped.regions[0].population == Approx(400).epsilon(0.02));
  CHECK(clipped.regions[1].population == Approx(1200).epsilon(0.02));
}

TEST_CASE("faulty rasters are refused with their cause") {
  const test::TempFolder folder;
  const auto error_of = [&](const Tiff& tiff, std::optional<double> no_data = {}) {
    return test::input_error([&] { make_custom({.raster = write(folder, tiff), .no_data = no_data}, ""); });
  };
  const Tiff untagged{"EPSG:4326", {0, 1}, 0.01, [](int x, int) { return x == 4 ? -9999.0F : 1.0F; }};
  CHECK_THAT(error_of(untagged), ContainsSubstring("row 1, column 5: -9999"));
  CHECK(error_of(untagged, -9999) == "no error");
  CHECK_THAT(error_of({"EPSG:4326", {0, 1}, 0.01, [](int, int) { return kNoData; }}),
             ContainsSubstring("nobody"));
  CHECK_THAT(error_of({"EPSG:4326", {-180, 90}, 6}), ContainsSubstring("too much of the globe"));
}

TEST_CASE("Scotland keeps its people, and Glasgow is where it should be") {
  const auto file = test::real_data("scotland/ScotlandDensity2011.tif");
  if (file.empty()) return;
  const Map map = make_custom({.raster = file, .source_crs = "EPSG:27700"}, "scotland");
  CHECK(total(map) == Approx(5'452'393).margin(0.5).epsilon(0));
  const Cell cell =
      land_cell_near(map.grid, map.project({55.86, -4.25}).value_or(Point{}), 0).value_or(Cell{});
  CHECK(people_per_cell(map.grid)[cell.row * map.grid.width + cell.column] > 3000);
}

}  // namespace
}  // namespace spreadlab::mapmaker
