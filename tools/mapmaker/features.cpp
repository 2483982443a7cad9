#include "tools/mapmaker/features.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <cmath>

#include "core/base/error.hpp"
#include "core/base/suggest.hpp"
#include "core/data/number.hpp"
#include "core/data/text.hpp"
#include "core/geo/map_file.hpp"
#include "core/geo/topology.hpp"
#include "tools/mapmaker/gis.hpp"

namespace spreadlab::mapmaker {
namespace {

OGRLayer& find_layer(GDALDataset& dataset, const std::string& name, const std::string& where) {
  std::string names;
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (name.empty() ? dataset.GetLayerCount() == 1 : name == layer->GetName()) return *layer;
    names += (names.empty() ? "" : ", ") + in_quotes(layer->GetName());
  }
  throw InputError(where, names.empty() ? "it has no layers" : "choose a layer with --layer: " + names);
}

LatLon position_of(const OGRPoint& point, const Transform& to_degrees, const std::string& where) {
  const Coordinates at = to_degrees({point.getX(), point.getY()});
  if (std::abs(at.x) <= 360 && std::abs(at.y) <= 90) return {at.y, at.x};
  throw InputError(where, fmt::format("({}, {}) is nowhere on Earth in the file's coordinate system; name "
                                      "the right one with --source-crs",
                                      point.getX(), point.getY()));
}

void add_rings(Feature& feature, const OGRGeometry& geometry, const Transform& to_degrees) {
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) add_rings(feature, *part, to_degrees);
  } else if (type == wkbPolygon) {
    for (const OGRLinearRing* ring : *geometry.toPolygon()) {
      std::vector<LatLon>& corners = feature.rings.emplace_back();
      for (const OGRPoint& point : *ring) corners.push_back(position_of(point, to_degrees, feature.where));
    }
  }
}

}  // namespace

const std::string& Feature::text(const std::string& field) const {
  if (const auto exact = fields.find(field); exact != fields.end()) return exact->second;
  std::vector<std::string> known;
  for (const auto& [name, value] : fields) {
    if (name_key(name) == name_key(field)) return value;
    known.push_back(name);
  }
  throw InputError(where, "there is no field " + in_quotes(field) + did_you_mean(field, known));
}

double Feature::people(const std::string& field) const {
  const auto value = parse_number(text(field));
  if (value && *value >= 0 && *value <= kMaxPeople) return *value;
  throw InputError(where, field + " is " + in_quotes(text(field)) + ", which is no number of people");
}

std::string Feature::first_field(std::initializer_list<const char*> names) const {
  for (const char* wanted : names) {
    for (const auto& [name, value] : fields) {
      if (name_key(name) == name_key(wanted)) return name;
    }
  }
  return {};
}

std::vector<Feature> read_features(const std::filesystem::path& file, const std::string& layer_name,
                                   const std::string& crs) {
  const auto dataset = open_dataset(file, GDAL_OF_VECTOR);
  OGRLayer& layer = find_layer(*dataset, layer_name, file.string());
  OGREnvelope extent;
  if (layer.GetExtent(&extent) != OGRERR_NONE)
    throw InputError(file.string(), "it has no outlines or points");
  const Transform to_degrees(
      source_crs(layer.GetSpatialRef(), crs, {extent.MaxX, extent.MaxY}, file.string()), kDegrees);
  std::vector<Feature> features;
  const auto check_whole = [&] {
    if (CPLGetLastErrorType() != CE_Failure) return;
    throw InputError(file.string(), std::string("it is damaged: ") + CPLGetLastErrorMsg());
  };
  CPLErrorReset();
  for (const auto& record : layer) {
    check_whole();
    Feature feature{.where = fmt::format("{}: feature {}", file.string(), features.size() + 1)};
    for (const auto& field : *record) {
      feature.fields[field.GetName()] = trim(decode_text(field.GetAsString(), feature.where));
    }
    if (const OGRGeometry* geometry = record->GetGeometryRef(); geometry != nullptr) {
      add_rings(feature, *geometry, to_degrees);
      OGRPoint centre;
      if (geometry->Centroid(&centre) == OGRERR_NONE && centre.IsEmpty() == 0) {
        feature.centre = position_of(centre, to_degrees, feature.where);
      }
    }
    features.push_back(std::move(feature));
    CPLErrorReset();
  }
  check_whole();
  return features;
}

std::vector<LatLon> corners_of(const std::vector<Feature>& features) {
  std::vector<LatLon> corners;
  for (const Feature& feature : features) {
    for (const auto& ring : feature.rings) corners.insert(corners.end(), ring.begin(), ring.end());
  }
  return corners;
}

void add_outlines(Map& map, const std::vector<Feature>& features, const std::vector<uint32_t>& regions) {
  std::vector<Outline> outlines;
  for (size_t i = 0; i < features.size(); ++i) {
    for (const auto& corners : features[i].rings)
      outlines.push_back({regions[i], corners, features[i].where});
  }
  spreadlab::add_outlines(map, outlines);
}

}  // namespace spreadlab::mapmaker
