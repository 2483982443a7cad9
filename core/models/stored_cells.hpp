#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "core/compute/cell_layout.hpp"
#include "core/compute/plane.hpp"
#include "core/data/grid.hpp"
#include "core/geo/map.hpp"
#include "core/models/simulation.hpp"

/// What the two SIR grids share: moving between a map's cells and planes.
namespace spreadlab {

class ThreadPool;

/// Stores the land, and `margin` cells around it. Ranks get rows with equal numbers of land cells.
CellLayout land_layout(const CellGrid& grid, int margin, Ranks& ranks = Ranks::alone());

Plane to_plane(const NumberGrid& grid, const CellLayout& layout);

/// A digest of digests of rows, so that rows can be digested apart.
std::string hash_planes(std::span<const Plane> planes, const CellLayout& layout, ThreadPool& pool);

/// S, I, R and new infections.
using SirSums = std::array<double, 4>;
enum SirColumn { kColumnS, kColumnI, kColumnR, kColumnNew };

/// Adds up one SirSums a CellRun by region, always in the order of the runs.
void add_by_region(const Map& map, std::span<const SirSums> runs, std::vector<std::vector<double>>& regions);

/// The same for a grid whose rows are dealt to ranks.
class RunSums {
 public:
  RunSums(const Map& map, const Part& rows);

  /// For a run in this rank's own rows.
  SirSums& operator[](uint32_t run) { return sums_[run - first_run_]; }
  void add_by_region(std::vector<std::vector<double>>& regions) const;

 private:
  const Map& map_;
  Ranks& ranks_;
  uint32_t first_run_;
  std::vector<SirSums> sums_;
  std::vector<int> first_rank_;  ///< One a region.
};

/// As Simulation::paint, with `paint_row` for each of this rank's rows.
void paint_rows(const CellLayout& layout, ThreadPool& pool, std::span<float> out,
                const std::function<void(int y, std::span<float> row)>& paint_row);

}  // namespace spreadlab
