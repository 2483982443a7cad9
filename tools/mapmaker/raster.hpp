#pragma once

#include <array>
#include <span>

#include "tools/mapmaker/cover.hpp"
#include "tools/mapmaker/custom.hpp"
#include "tools/mapmaker/gis.hpp"

namespace spreadlab::mapmaker {

/// A raster of people, such as a GeoTIFF from WorldPop or GHSL.
class PopulationRaster {
 public:
  /// `corners` are those of the outlines, if there are any.
  PopulationRaster(const Recipe& recipe, std::span<const LatLon> corners);

  /// The raster's own grid if its pixels are true squares on the ground, else an equal-area one.
  const Frame& frame() const { return frame_; }

  /// Fills the grid and the regions' populations. A map with no borders gets the coast of the raster's data.
  void populate(Map& map) const;

 private:
  struct Window {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;
  };
  struct Cells {
    std::vector<double> people;
    Field land;
    double off_grid = 0;
  };

  Coordinates at_pixel(double column, double row) const;
  void crop_to(std::span<const LatLon> corners);
  void choose_frame(std::span<const LatLon> corners);
  /// People a pixel, or NaN where there is no data.
  std::vector<double> read_row(int row) const;
  Cells resample() const;

  Recipe recipe_;
  std::shared_ptr<GDALDataset> dataset_;
  std::array<double, 6> affine_{};
  std::string crs_;
  Window window_;
  Frame frame_;
};

}  // namespace spreadlab::mapmaker
