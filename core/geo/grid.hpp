#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/geo/map.hpp"

namespace spreadlab {

inline constexpr int kCoarsenings[] = {1, 2, 4, 8, 16};

/// One region's residents in one cell of a row.
struct CellShare {
  uint32_t region = 0;
  uint32_t column = 0;
  double people = 0;
};

/// Adds the next row to a grid. Shares may come in any order, and those of one cell and region add up.
void append_row(CellGrid& grid, std::vector<CellShare> shares);

std::span<const CellRun> runs_of_row(const CellGrid& grid, int row);

/// How many of CellGrid::people lie in the rows before this one.
uint32_t shares_before(const CellGrid& grid, int row);

/// Merges `factor` x `factor` cells into one. Every region keeps its people exactly.
CellGrid coarsened(const CellGrid& grid, int factor);

/// Row by row, with 0 for the sea.
std::vector<double> people_per_cell(const CellGrid& grid);

/// The memory that a map's cells take.
inline double map_bytes(const Map& map) {
  return static_cast<double>(map.grid.people.size()) * sizeof(double) +
         static_cast<double>(map.grid.runs.size()) * sizeof(CellRun);
}

/// How many are land among each `cells` cells in turn, counting row by row.
std::vector<int64_t> land_cells_by(const CellGrid& grid, int cells);

struct Cell {
  int column = 0;
  int row = 0;
  uint32_t region = 0;  ///< The one with the most residents here.
};

/// The land cell under `point`, or else the one with the nearest centre within `reach_km`.
std::optional<Cell> land_cell_near(const CellGrid& grid, Point point, double reach_km);

Point centre_of(const CellGrid& grid, Cell cell);

}  // namespace spreadlab
