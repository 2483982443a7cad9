#include "tools/mapmaker/raster.hpp"

#include <fmt/core.h>
#include <gdal_priv.h>

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "core/base/error.hpp"
#include "core/geo/map_file.hpp"
#include "tools/mapmaker/coast.hpp"

namespace spreadlab::mapmaker {
namespace {

/// Pixel corners between exactly projected ones are interpolated.
constexpr int kExactEvery = 16;

double length(Coordinates a, Coordinates b) { return std::hypot(a.x - b.x, a.y - b.y); }

Coordinates between(Coordinates a, Coordinates b, double share) {
  return {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

/// Calls `add(cell, share)` for the cells under a square of less than one cell's side; cell -1 is off the
/// grid.
template <class Add>
void overlap(const Frame& frame, Coordinates centre, double side, Add add) {
  const double left = centre.x - side / 2, top = centre.y - side / 2;
  // The nudge keeps a square that fills its cell exactly from grazing the next.
  const double column = std::floor(left + 1e-6), row = std::floor(top + 1e-6);
  const auto first_share = [&](double room) { return room > side - 1e-6 ? 1 : room / side; };
  const double west = first_share(column + 1 - left), north = first_share(row + 1 - top);
  for (int i = 0; i < 4; ++i) {
    const double share = (i % 2 == 0 ? west : 1 - west) * (i < 2 ? north : 1 - north);
    const double x = column + i % 2, y = row + (i < 2 ? 0 : 1);
    const bool on_grid = x >= 0 && x < frame.width && y >= 0 && y < frame.height;
    if (share > 0) add(on_grid ? static_cast<int>(y * frame.width + x) : -1, share);
  }
}

/// Gives each inhabited cell outside the outlines to the nearest region, and returns their people.
double adopt_outliers(Cover& cover, Field& land, const std::vector<double>& people, int width, bool clip) {
  std::vector<uint32_t> owner(land.size(), kNoRegion);
  std::queue<int> queue;
  const auto claim = [&](int cell, uint32_t region) {
    if (cell < 0 || cell >= std::ssize(owner) || owner[cell] != kNoRegion) return;
    owner[cell] = region;
    queue.push(cell);
  };
  for (uint32_t region = 0; region < cover.size(); ++region) {
    for (const CellWeight& cell : cover[region]) claim(static_cast<int>(cell.cell), region);
  }
  double outside = 0;
  for (; !queue.empty(); queue.pop()) {
    const int cell = queue.front();
    for (const int near : {cell - width, cell + width, cell % width > 0 ? cell - 1 : -1,
                           (cell + 1) % width > 0 ? cell + 1 : -1}) {
      claim(near, owner[cell]);
    }
    if (land[cell] > 0 || people[cell] == 0) continue;
    outside += people[cell];
    if (clip) continue;
    land[cell] = 1;
    cover[owner[cell]].push_back({static_cast<uint32_t>(cell), 1});
  }
  return outside;
}

}  // namespace

PopulationRaster::PopulationRaster(const Recipe& recipe, std::span<const LatLon> corners)
    : recipe_(recipe), dataset_(open_dataset(recipe.raster, GDAL_OF_RASTER)) {
  const std::string where = recipe.raster.string();
  if (dataset_->GetRasterCount() != 1) {
    throw InputError(where,
                     fmt::format("it has {} bands; a population raster has one", dataset_->GetRasterCount()));
  }
  if (dataset_->GetGeoTransform(affine_.data()) != CE_None) {
    throw InputError(where, "it is a plain image that does not say where its pixels lie");
  }
  window_ = {0, 0, dataset_->GetRasterXSize(), dataset_->GetRasterYSize()};
  const Coordinates first = at_pixel(0, 0), last = at_pixel(window_.right, window_.bottom);
  crs_ = source_crs(
      dataset_->GetSpatialRef(), recipe.source_crs,
      {std::max(std::abs(first.x), std::abs(last.x)), std::max(std::abs(first.y), std::abs(last.y))}, where);
  if (recipe.clip && !corners.empty()) crop_to(corners);
  choose_frame(corners);
}

Coordinates PopulationRaster::at_pixel(double column, double row) const {
  return {affine_[0] + column * affine_[1] + row * affine_[2],
          affine_[3] + column * affine_[4] + row * affine_[5]};
}

void PopulationRaster::crop_to(std::span<const LatLon> corners) {
  std::array<double, 6> inverse{};
  if (GDALInvGeoTransform(affine_.data(), inverse.data()) == 0) return;
  const Transform project(kDegrees, crs_);
  OGREnvelope box;
  for (const LatLon corner : corners) {
    Coordinates at = project({corner.lon, corner.lat});
    GDALApplyGeoTransform(inverse.data(), at.x, at.y, &at.x, &at.y);
    if (std::isfinite(at.x + at.y)) box.Merge(at.x, at.y);
  }
  // Long straight sides bow out between their corners.
  const double margin = 2 + 0.02 * std::max(box.MaxX - box.MinX, box.MaxY - box.MinY);
  const auto within = [](double at, int size) { return static_cast<int>(std::fmin(std::fmax(at, 0), size)); };
  window_ = {within(box.MinX - margin, window_.right), within(box.MinY - margin, window_.bottom),
             within(box.MaxX + margin, window_.right), within(box.MaxY + margin, window_.bottom)};
  if (window_.left >= window_.right || window_.top >= window_.bottom) {
    throw InputError(recipe_.raster.string(), "it does not overlap the outlines");
  }
}

void PopulationRaster::choose_frame(std::span<const LatLon> corners) {
  const Transform to_degrees(crs_, kDegrees);
  std::vector<LatLon> positions(corners.begin(), corners.end());
  const bool cropped = recipe_.clip && !corners.empty();
  const int width = window_.right - window_.left, height = window_.bottom - window_.top;
  for (int j = 0; j <= 64 && !cropped; ++j) {
    for (int i = 0; i <= 64; ++i) {
      const Coordinates at =
          to_degrees(at_pixel(window_.left + width * (i / 64.0), window_.top + height * (j / 64.0)));
      if (std::isfinite(at.x + at.y)) positions.push_back({at.y, at.x});
    }
  }
  const Transform to_ground(crs_, frame_around(positions, {}, 0).crs);
  const auto ground = [&](int right, int down) {
    return to_ground(at_pixel(window_.left + width / 2.0 + right, window_.top + height / 2.0 + down));
  };
  const double across_m = length(ground(0, 0), ground(1, 0)), down_m = length(ground(0, 0), ground(0, 1));
  const double diagonal_m = length(ground(0, 0), ground(1, 1)) / std::sqrt(2);
  const auto true_to_scale = [&](double metres) { return std::abs(metres / affine_[1] - 1) < 0.02; };
  const bool own_grid = recipe_.crs.empty() && recipe_.cell_km == 0 && corners.empty() &&
                        is_in_metres(crs_) && affine_[1] == -affine_[5] && affine_[2] == 0 &&
                        affine_[4] == 0 && affine_[1] >= 1 && std::max(width, height) <= 3000 &&
                        true_to_scale(across_m) && true_to_scale(down_m) && true_to_scale(diagonal_m);
  frame_ = own_grid ? Frame{crs_, at_pixel(0, 0), width, height, affine_[1] / 1000}
                    : frame_around(positions, recipe_.crs, recipe_.cell_km,
                                   std::fmax(0.95 * std::sqrt(across_m * down_m) / 1000, 0.01));
}

std::vector<double> PopulationRaster::read_row(int row) const {
  GDALRasterBand& band = *dataset_->GetRasterBand(1);
  const int width = window_.right - window_.left;
  std::vector<double> values(width);
  std::vector<uint8_t> valid(width);
  const auto read = [&](GDALRasterBand& from, void* into, GDALDataType type) {
    if (from.RasterIO(GF_Read, window_.left, row, width, 1, into, width, 1, type, 0, 0, nullptr) == CE_None)
      return;
    throw InputError(recipe_.raster.string(), std::string("it is damaged: ") + CPLGetLastErrorMsg());
  };
  read(band, values.data(), GDT_Float64);
  read(*band.GetMaskBand(), valid.data(), GDT_Byte);
  const double scale = band.GetScale(), offset = band.GetOffset();
  for (int i = 0; i < width; ++i) {
    // The most negative float marks no data whether or not the file says so.
    values[i] =
        valid[i] == 0 || values[i] < -1e38 || values[i] == recipe_.no_data ? NAN : values[i] * scale + offset;
    if (values[i] < 0 || values[i] > kMaxPeople) {
      throw InputError(
          fmt::format("{}: row {}, column {}", recipe_.raster.string(), row + 1, window_.left + i + 1),
          fmt::format("{0} is no number of people; if it marks no data, give --no-data={0}", values[i]));
    }
  }
  return values;
}

// Each pixel is cut into pieces much smaller than a cell, and each piece shared among the cells it overlaps.
PopulationRaster::Cells PopulationRaster::resample() const {
  const Transform project(crs_, frame_.crs);
  const int width = window_.right - window_.left;
  const auto corners_of_row = [&](int row) {
    const auto exact = [&](int i) {
      const Coordinates at = project(at_pixel(window_.left + i, row));
      const double cell_m = frame_.cell_km * 1000;
      return Coordinates{(at.x - frame_.top_left_m.x) / cell_m, (frame_.top_left_m.y - at.y) / cell_m};
    };
    std::vector<Coordinates> corners{exact(0)};
    for (int start = 0; start < width;) {
      const int step = std::min(width - start, width > 1000 ? kExactEvery : 1);
      const Coordinates end = exact(start + step);
      for (int i = 1; i < step; ++i) corners.push_back(between(corners[start], end, 1.0 * i / step));
      corners.push_back(end);
      start += step;
    }
    return corners;
  };
  const size_t size = static_cast<size_t>(frame_.width) * frame_.height;
  Cells cells{std::vector<double>(size), Field(size)};
  std::vector<Coordinates> bottom = corners_of_row(window_.top);
  for (int row = window_.top; row < window_.bottom; ++row) {
    const std::vector<Coordinates> top = std::exchange(bottom, corners_of_row(row + 1));
    const std::vector<double> values = read_row(row);
    for (int i = 0; i < width; ++i) {
      if (std::isnan(values[i])) continue;
      const Coordinates a = top[i], b = top[i + 1], c = bottom[i], d = bottom[i + 1];
      const double area = std::abs((d.x - a.x) * (c.y - b.y) - (c.x - b.x) * (d.y - a.y)) / 2;
      const double people = values[i] * (recipe_.per_km2 ? area * frame_.cell_km * frame_.cell_km : 1);
      if (!(area > 0 && area < static_cast<double>(size))) {
        cells.off_grid += values[i];
        continue;
      }
      const int cuts = static_cast<int>(std::ceil(2.9 * std::max(length(a, b), length(a, c))));
      const double piece = 1.0 / cuts / cuts;
      for (int v = 0; v < cuts; ++v) {
        const Coordinates west = between(a, c, (v + 0.5) / cuts), east = between(b, d, (v + 0.5) / cuts);
        for (int u = 0; u < cuts; ++u) {
          overlap(frame_, between(west, east, (u + 0.5) / cuts), std::sqrt(area * piece),
                  [&](int cell, double share) {
                    (cell < 0 ? cells.off_grid : cells.people[cell]) += people * piece * share;
                    if (cell >= 0) cells.land[cell] += static_cast<float>(area * piece * share);
                  });
        }
      }
    }
  }
  return cells;
}

void PopulationRaster::populate(Map& map) const {
  Cells cells = resample();
  if (cells.off_grid >= 0.5 && !recipe_.clip) {
    throw InputError(
        recipe_.raster.string(),
        fmt::format("{:.0f} people fall outside the projection; crop the raster, or give --outlines "
                    "and --clip",
                    cells.off_grid));
  }
  const bool outlined = !map.borders.empty();
  Cover cover = outlined ? cover_of(map) : Cover(1);
  if (!outlined) {
    for (uint32_t cell = 0; cell < cells.land.size(); ++cell) {
      if (cells.land[cell] > 0) cover[0].push_back({cell, cells.land[cell]});
    }
    map.borders = coast_of(cells.land, map.grid);
    map.neighbours.resize(1);
  }
  measure_areas(map, cover);
  Field land = land_of(cover, map.grid);
  const double outside = adopt_outliers(cover, land, cells.people, map.grid.width, recipe_.clip);
  if (recipe_.clip) {
    map.notes.emplace_back("Left out the people outside the outlines.");
  } else if (outside >= 0.5) {
    map.notes.push_back(
        fmt::format("{:.0f} people outside the outlines went to the nearest region; --clip "
                    "would leave them out.",
                    outside));
  }
  // Regions are rounded along a running sum, which keeps the total.
  double running = 0;
  for (size_t region = 0; region < cover.size(); ++region) {
    const double before = running;
    for (auto& [cell, weight] : cover[region]) {
      // Clipped, the rest of a border cell's people live beyond the outlines.
      const double people =
          cells.people[cell] * weight / (recipe_.clip ? std::max(land[cell], cells.land[cell]) : land[cell]);
      running += people;
      weight = static_cast<float>(people);
    }
    map.regions[region].population =
        (std::round(running * kPartsPerPerson) - std::round(before * kPartsPerPerson)) / kPartsPerPerson;
  }
  settle(map, cover);
  describe_regions(map, cover);
}

}  // namespace spreadlab::mapmaker
