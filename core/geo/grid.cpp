#include "core/geo/grid.hpp"

#include <algorithm>
#include <cmath>

namespace spreadlab {
namespace {

std::optional<Cell> land_cell(const CellGrid& grid, int column, int row) {
  std::optional<Cell> cell;
  double most = 0;
  for (const CellRun& run : runs_of_row(grid, row)) {
    const uint32_t offset = static_cast<uint32_t>(column) - run.column;
    if (offset >= run.length || grid.people[run.first + offset] <= most) continue;
    most = grid.people[run.first + offset];
    cell = Cell{column, row, run.region};
  }
  return cell;
}

}  // namespace

void append_row(CellGrid& grid, std::vector<CellShare> shares) {
  // Ties are harmless, as their sum is exact.
  std::sort(shares.begin(), shares.end(), [](const CellShare& a, const CellShare& b) {
    return a.region != b.region ? a.region < b.region : a.column < b.column;
  });
  if (grid.row_runs.empty()) grid.row_runs.push_back(0);
  const auto row = static_cast<uint32_t>(grid.row_runs.size() - 1);
  const CellShare* last = nullptr;
  for (const CellShare& share : shares) {
    if (share.people <= 0) continue;
    const bool same_region = last != nullptr && last->region == share.region;
    if (same_region && last->column == share.column) {
      grid.people.back() += share.people;
      continue;
    }
    if (!same_region || last->column + 1 != share.column) {
      grid.runs.push_back({row, share.column, 0, share.region, static_cast<uint32_t>(grid.people.size())});
    }
    ++grid.runs.back().length;
    grid.people.push_back(share.people);
    last = &share;
  }
  grid.row_runs.push_back(static_cast<uint32_t>(grid.runs.size()));
}

std::span<const CellRun> runs_of_row(const CellGrid& grid, int row) {
  return {grid.runs.data() + grid.row_runs[row], grid.row_runs[row + 1] - grid.row_runs[row]};
}

uint32_t shares_before(const CellGrid& grid, int row) {
  const uint32_t run = grid.row_runs[row];
  return run < grid.runs.size() ? grid.runs[run].first : static_cast<uint32_t>(grid.people.size());
}

CellGrid coarsened(const CellGrid& grid, int factor) {
  CellGrid coarse;
  coarse.width = (grid.width + factor - 1) / factor;
  coarse.height = (grid.height + factor - 1) / factor;
  coarse.coarsen = grid.coarsen * factor;
  coarse.cell_km = grid.cell_km * factor;
  for (int top = 0; top < grid.height; top += factor) {
    std::vector<CellShare> shares;
    for (int row = top; row < std::min(top + factor, grid.height); ++row) {
      for (const CellRun& run : runs_of_row(grid, row)) {
        for (uint32_t i = 0; i < run.length; ++i) {
          const uint32_t column = (run.column + i) / factor;
          if (i == 0 || shares.back().column != column) shares.push_back({run.region, column, 0});
          shares.back().people += grid.people[run.first + i];
        }
      }
    }
    append_row(coarse, std::move(shares));
  }
  return coarse;
}

std::vector<double> people_per_cell(const CellGrid& grid) {
  std::vector<double> people(static_cast<size_t>(grid.width) * grid.height);
  for (const CellRun& run : grid.runs) {
    double* cells = &people[static_cast<size_t>(run.row) * grid.width + run.column];
    for (uint32_t i = 0; i < run.length; ++i) cells[i] += grid.people[run.first + i];
  }
  return people;
}

std::vector<int64_t> land_cells_by(const CellGrid& grid, int cells) {
  std::vector<int64_t> counts((static_cast<size_t>(grid.width) * grid.height + cells - 1) / cells);
  std::vector<uint8_t> land;
  for (int row = 0; row < grid.height; ++row) {
    land.assign(grid.width, 0);
    for (const CellRun& run : runs_of_row(grid, row)) std::fill_n(land.begin() + run.column, run.length, 1);
    const uint32_t first = row * grid.width;
    for (uint32_t x = 0; x < land.size(); ++x) counts[(first + x) / cells] += land[x];
  }
  return counts;
}

std::optional<Cell> land_cell_near(const CellGrid& grid, Point point, double reach_km) {
  if (grid.runs.empty()) return std::nullopt;
  const double x = point.x_km / grid.cell_km;
  const double y = point.y_km / grid.cell_km;
  if (x >= 0 && x < grid.width && y >= 0 && y < grid.height) {
    if (const auto cell = land_cell(grid, static_cast<int>(x), static_cast<int>(y))) return cell;
  }
  if (!std::isfinite(x + y)) return std::nullopt;
  const double reach = reach_km / grid.cell_km;
  double least = reach * reach;
  std::optional<Cell> nearest;
  const auto top = static_cast<int>(std::clamp<double>(y - reach, 0, grid.height));
  const auto bottom = static_cast<int>(std::clamp<double>(y + reach + 1, 0, grid.height));
  for (int row = top; row < bottom; ++row) {
    for (const CellRun& run : runs_of_row(grid, row)) {
      const double column = std::clamp<double>(std::floor(x), run.column, run.column + run.length - 1);
      const double squared = (column + 0.5 - x) * (column + 0.5 - x) + (row + 0.5 - y) * (row + 0.5 - y);
      if (squared >= least) continue;
      least = squared;
      nearest = Cell{static_cast<int>(column), row};
    }
  }
  return nearest ? land_cell(grid, nearest->column, nearest->row) : std::nullopt;
}

Point centre_of(const CellGrid& grid, Cell cell) {
  return {static_cast<float>((cell.column + 0.5) * grid.cell_km),
          static_cast<float>((cell.row + 0.5) * grid.cell_km)};
}

}  // namespace spreadlab
