#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/geo/map.hpp"

class GDALDataset;
class OGRCoordinateTransformation;
class OGRSpatialReference;

namespace spreadlab::mapmaker {

constexpr const char* kDegrees = "EPSG:4326";

/// East and north, in the units of some coordinate system.
struct Coordinates {
  double x = 0;
  double y = 0;
};

/// From one coordinate system to another. Each is an EPSG code, WKT or a PROJ string.
class Transform {
 public:
  Transform(const std::string& from_crs, const std::string& to_crs);
  /// Not finite where there is no such place.
  Coordinates operator()(Coordinates from) const;

 private:
  std::shared_ptr<OGRCoordinateTransformation> transform_;
};

/// `kind` is GDAL_OF_VECTOR or GDAL_OF_RASTER.
std::shared_ptr<GDALDataset> open_dataset(const std::filesystem::path& file, unsigned kind);

/// `given` if it is not empty, else the file's own; with neither, degrees if `sample` could be that.
std::string source_crs(const OGRSpatialReference* own, const std::string& given, Coordinates sample,
                       const std::string& where);

/// Where a map's grid lies.
struct Frame {
  std::string crs;  ///< Projected, in metres.
  Coordinates top_left_m;
  int width = 0;
  int height = 0;
  double cell_km = 0;
  std::optional<GeoBox> data;  ///< Where the inputs lie, if known.
};

/// With no `crs`, an equal-area projection centred on the positions. With `cell_km` 0, a round size that
/// gives about a thousand cells a side and is at least `least_cell_km`.
Frame frame_around(std::span<const LatLon> positions, std::string crs, double cell_km,
                   double least_cell_km = 0.1);

bool is_in_metres(const std::string& crs);

/// Throws if a map cannot have so many cells.
void check_grid_size(double width, double height);

/// A map with an extent, a projection and an empty grid.
Map blank_map(const Frame& frame);

}  // namespace spreadlab::mapmaker
