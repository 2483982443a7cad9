#pragma once

#include <array>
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

/// Stores the land, and `margin` cells around it.
CellLayout land_layout(const CellGrid& grid, int margin);

Plane to_plane(const NumberGrid& grid, const CellLayout& layout);

/// A digest of digests of rows, so that rows can be digested apart.
std::string hash_planes(std::span<const Plane> planes, const CellLayout& layout, ThreadPool& pool);

/// S, I, R and new infections.
using SirSums = std::array<double, 4>;
enum SirColumn { kColumnS, kColumnI, kColumnR, kColumnNew };

/// Adds up one SirSums a CellRun by region, always in the order of the runs.
void add_by_region(const Map& map, std::span<const SirSums> runs, std::vector<std::vector<double>>& regions);

}  // namespace spreadlab
