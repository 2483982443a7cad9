#include "tools/mapmaker/custom.hpp"

#include <fmt/core.h>

#include <map>

#include "core/base/error.hpp"
#include "core/data/text.hpp"
#include "core/geo/links.hpp"
#include "core/geo/lookup.hpp"
#include "tools/mapmaker/features.hpp"
#include "tools/mapmaker/points.hpp"
#include "tools/mapmaker/raster.hpp"

namespace spreadlab::mapmaker {
namespace {

std::vector<Feature> read_outlines(const Recipe& recipe) {
  std::vector<Feature> features = read_features(recipe.outlines, recipe.layer, recipe.source_crs);
  if (!recipe.only.empty()) {
    const size_t equals = recipe.only.find('=');
    if (equals == std::string::npos) throw InputError("--only", "expected FIELD=VALUE, such as STATEFP=06");
    std::erase_if(features, [&](const Feature& feature) {
      return place_key(feature.text(recipe.only.substr(0, equals))) !=
             place_key(recipe.only.substr(equals + 1));
    });
    if (features.empty())
      throw InputError(recipe.outlines.string(), "no feature has " + in_quotes(recipe.only));
  }
  for (const Feature& feature : features) {
    if (feature.rings.empty()) throw InputError(feature.where, "it is no polygon");
  }
  if (features.empty()) throw InputError(recipe.outlines.string(), "it has no outlines");
  return features;
}

/// A field that was asked for may repeat, and then its features make one region. One that was guessed may
/// not: two places of one name would merge unnoticed.
void add_regions(Map& map, const std::vector<Feature>& features, const Recipe& recipe) {
  const auto field = [&](const std::string& given, std::initializer_list<const char*> usual) {
    return given.empty() ? features[0].first_field(usual) : given;
  };
  const std::string id = field(recipe.id_field, {"geoid", "fips", "id", "code", "name", "shapeName"});
  const std::string name = field(recipe.name_field, {"name", "shapeName"});
  const std::string district = field(recipe.district_field, {"district", "state", "statefp"});
  const bool own_people = recipe.points.empty() && recipe.raster.empty();
  std::map<std::string, uint32_t> regions;
  std::map<std::string, uint32_t> districts;
  std::vector<uint32_t> region_of;
  for (const Feature& feature : features) {
    const std::string key = id.empty() ? std::to_string(region_of.size() + 1) : feature.text(id);
    if (key.empty())
      throw InputError(feature.where, "its " + id + " is empty; choose another field with --id");
    const auto [region, added] = regions.emplace(place_key(key), map.regions.size());
    if (added) {
      const std::string group =
          district.empty() || feature.text(district).empty() ? "All" : feature.text(district);
      const auto [entry, is_new] = districts.emplace(place_key(group), map.districts.size());
      if (is_new) map.districts.push_back({group, group});
      map.regions.push_back(
          {key, name.empty() || feature.text(name).empty() ? key : feature.text(name), entry->second});
    } else if (recipe.id_field.empty()) {
      throw InputError(feature.where, fmt::format("an earlier feature also has the {0} {1}; choose a unique "
                                                  "field with --id, or give --id {0} to merge them",
                                                  id, in_quotes(key)));
    }
    region_of.push_back(region->second);
    if (own_people) {
      map.regions[region->second].population +=
          feature.people(recipe.population_field.empty() ? "population" : recipe.population_field);
    }
  }
  add_outlines(map, features, region_of);
}

Map from_raster(const Recipe& recipe, const std::string& name) {
  const std::vector<Feature> features =
      recipe.outlines.empty() ? std::vector<Feature>() : read_outlines(recipe);
  const PopulationRaster raster(recipe, corners_of(features));
  Map map = blank_map(raster.frame());
  if (features.empty()) {
    map.districts = {{name, name}};
    map.regions = {{name, name}};
  } else {
    add_regions(map, features, recipe);
  }
  raster.populate(map);
  return map;
}

Map from_outlines(const Recipe& recipe) {
  const std::vector<Feature> features = read_outlines(recipe);
  Map map = blank_map(frame_around(corners_of(features), recipe.crs, recipe.cell_km));
  add_regions(map, features, recipe);
  std::vector<PopulationPoint> points;
  if (!recipe.points.empty()) points = read_points(recipe.points, recipe.population_field, recipe.source_crs);
  populate(map, points, recipe.clip);
  return map;
}

}  // namespace

Map make_custom(const Recipe& recipe, const std::string& name) {
  if (recipe.outlines.empty() && recipe.raster.empty())
    throw InputError("", "give --outlines, --raster or both");
  Map map = recipe.raster.empty() ? from_outlines(recipe) : from_raster(recipe, name);
  map.name = name;
  const auto& people = !recipe.raster.empty()   ? recipe.raster
                       : !recipe.points.empty() ? recipe.points
                                                : recipe.outlines;
  map.source = people.filename().string();
  if (!recipe.places.empty()) add_places(map, recipe.places);
  if (!recipe.airports.empty()) add_flights(map, recipe.airports, recipe.routes);
  if (!recipe.flows.empty()) read_flows(map, recipe.flows);
  if (!recipe.adjacency.empty()) read_adjacency(map, recipe.adjacency);
  return map;
}

}  // namespace spreadlab::mapmaker
