#include "core/models/stored_cells.hpp"

#include <algorithm>

#include "core/base/digest.hpp"
#include "core/compute/thread_pool.hpp"

namespace spreadlab {

CellLayout land_layout(const CellGrid& grid, int margin) {
  CellLayout layout(grid.width, grid.height);
  for (const CellRun& run : grid.runs) {
    const int column = static_cast<int>(run.column);
    for (int dy = -margin; dy <= margin; ++dy) {
      layout.include(static_cast<int>(run.row) + dy, column - margin,
                     column + static_cast<int>(run.length) + margin);
    }
  }
  layout.finish();
  return layout;
}

Plane to_plane(const NumberGrid& grid, const CellLayout& layout) {
  Plane plane(layout.size());
  for (int y = 0; y < layout.height(); ++y) {
    const float* row = grid.values.data() + static_cast<size_t>(y) * grid.width;
    for (const CellLayout::Span& span : layout.row(y)) {
      // Adding zero turns a file's -0 into 0, which is what a step would make of it.
      std::transform(row + span.begin, row + std::min(span.end, grid.width), plane.data() + span.index,
                     [](float value) { return value + 0.0F; });
    }
  }
  return plane;
}

std::string hash_planes(std::span<const Plane> planes, const CellLayout& layout, ThreadPool& pool) {
  std::vector<uint64_t> rows(layout.height());
  pool.for_each(layout.height(), [&](int y) {
    Digest digest;
    for (const Plane& plane : planes) {
      for (const CellLayout::Span& span : layout.row(y)) {
        digest.add(plane.span().subspan(span.index, std::min(span.end, layout.width()) - span.begin));
      }
    }
    rows[y] = digest.value();
  });
  Digest digest;
  digest.add(std::span(rows));
  return digest.hex();
}

void add_by_region(const Map& map, std::span<const SirSums> runs, std::vector<std::vector<double>>& regions) {
  regions.resize(std::tuple_size_v<SirSums>);
  for (std::vector<double>& column : regions) column.assign(map.regions.size(), 0.0);
  for (size_t run = 0; run < runs.size(); ++run) {
    for (size_t column = 0; column < regions.size(); ++column) {
      regions[column][map.grid.runs[run].region] += runs[run][column];
    }
  }
}

}  // namespace spreadlab
