#include "tests/support/maps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/geo/grid.hpp"

namespace spreadlab::test {
namespace {

constexpr double kKmPerDegree = 111.195;

CellGrid make_grid(const MapRecipe& recipe) {
  CellGrid grid{.width = recipe.width, .height = recipe.height, .cell_km = recipe.cell_km};
  for (int y = 0; y < recipe.height; ++y) {
    std::vector<CellShare> shares;
    for (int x = 0; x < recipe.width; ++x) {
      const double people = std::round(recipe.people(x, y) * kPartsPerPerson) / kPartsPerPerson;
      if (people <= 0) continue;
      shares.push_back({static_cast<uint32_t>(recipe.region(x, y)), static_cast<uint32_t>(x), people});
    }
    append_row(grid, shares);
  }
  return grid;
}

void add_regions(Map& map, int regions_per_district) {
  uint32_t count = 0;
  for (const CellRun& run : map.grid.runs) count = std::max(count, run.region + 1);
  map.regions.resize(count);
  std::vector<Projection::Node> moment(count);
  for (const CellRun& run : map.grid.runs) {
    for (uint32_t i = 0; i < run.length; ++i) {
      const double people = map.grid.people[run.first + i];
      map.regions[run.region].population += people;
      map.regions[run.region].area_km2 += map.grid.cell_km * map.grid.cell_km;
      moment[run.region].x_km += people * (run.column + i + 0.5) * map.grid.cell_km;
      moment[run.region].y_km += people * (run.row + 0.5) * map.grid.cell_km;
    }
  }
  for (uint32_t i = 0; i < count; ++i) {
    Region& region = map.regions[i];
    region.id = "R" + std::to_string(i);
    region.name = "Region " + std::to_string(i);
    region.district = i / regions_per_district;
    const double people = std::max(region.population, 1e-9);
    region.position = {static_cast<float>(moment[i].x_km / people),
                       static_cast<float>(moment[i].y_km / people)};
    region.centre = map.unproject(region.position);
    const std::string number = std::to_string(region.district);
    if (region.district == map.districts.size())
      map.districts.push_back({"D" + number, "District " + number});
  }
}

void add_neighbours(Map& map, const MapRecipe& recipe) {
  std::vector<std::set<uint32_t>> touching(map.regions.size());
  const std::vector<double> people = people_per_cell(map.grid);
  const auto link = [&](int x, int y, int x2, int y2) {
    if (people[y * recipe.width + x] == 0 || people[y2 * recipe.width + x2] == 0) return;
    const int a = recipe.region(x, y);
    const int b = recipe.region(x2, y2);
    if (a == b) return;
    touching[a].insert(b);
    touching[b].insert(a);
  };
  for (int y = 0; y < recipe.height; ++y) {
    for (int x = 0; x < recipe.width; ++x) {
      if (x > 0) link(x, y, x - 1, y);
      if (y > 0) link(x, y, x, y - 1);
    }
  }
  for (const auto& regions : touching) map.neighbours.emplace_back(regions.begin(), regions.end());
}

}  // namespace

Map make_map(const MapRecipe& recipe) {
  Map map{.name = "test", .source = "synthetic", .fingerprint = "0000000000000000"};
  map.grid = make_grid(recipe);
  map.extent = {static_cast<float>(recipe.width * recipe.cell_km),
                static_cast<float>(recipe.height * recipe.cell_km)};
  const auto flat = [](LatLon at) { return Projection::Node{at.lon * kKmPerDegree, -at.lat * kKmPerDegree}; };
  map.projection = Projection::sample(
      {{-map.extent.y_km / kKmPerDegree - 1, -1}, {1, map.extent.x_km / kKmPerDegree + 1}}, 4, flat);
  add_regions(map, recipe.regions_per_district);
  add_neighbours(map, recipe);
  return map;
}

LatLon position_of_cell(const Map& map, int x, int y) { return map.unproject(centre_of(map.grid, {x, y})); }

std::string square_feature(const std::string& properties, double lon, double lat, double side) {
  return fmt::format(R"({{"type":"Feature","properties":{{{0}}},"geometry":{{"type":"Polygon","coordinates":)"
                     "[[[{1:f},{2:f}],[{3:f},{2:f}],[{3:f},{4:f}],[{1:f},{4:f}],[{1:f},{2:f}]]]}}}}",
                     properties, lon, lat, lon + side, lat + side);
}

std::string collection(const std::vector<std::string>& features) {
  std::string list;
  for (const std::string& feature : features) list += (list.empty() ? "" : ",") + feature;
  return R"({"type":"FeatureCollection","features":[)" + list + "]}";
}

}  // namespace spreadlab::test
