#include "core/models/stored_cells.hpp"

#include <algorithm>

#include "core/base/digest.hpp"
#include "core/compute/thread_pool.hpp"
#include "core/geo/grid.hpp"

namespace spreadlab {

CellLayout land_layout(const CellGrid& grid, int margin, Ranks& ranks) {
  CellLayout layout(grid.width,
                    ranks.count() == 1 ? Part(grid.height) : Part(ranks, land_cells_by(grid, grid.width)));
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
  const Range own = layout.rows().own();
  std::vector<uint64_t> rows(own.size());
  pool.for_each(own.size(), [&](int row) {
    Digest digest;
    for (const Plane& plane : planes) {
      for (const CellLayout::Span& span : layout.row(own.begin + row)) {
        digest.add(plane.span().subspan(span.index, std::min(span.end, layout.width()) - span.begin));
      }
    }
    rows[row] = digest.value();
  });
  layout.ranks().join(rows);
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

RunSums::RunSums(const Map& map, const Part& rows)
    : map_(map),
      ranks_(rows.ranks()),
      first_run_(map.grid.row_runs[rows.own().begin]),
      sums_(map.grid.row_runs[rows.own().end] - first_run_),
      first_rank_(map.regions.size()) {
  for (auto run = map.grid.runs.rbegin(); rows.is_split() && run != map.grid.runs.rend(); ++run)
    first_rank_[run->region] = rows.owner(static_cast<int>(run->row));
}

// The rank in which a region begins adds up all its runs, so that the order is that of one process.
void RunSums::add_by_region(std::vector<std::vector<double>>& regions) const {
  if (ranks_.count() == 1) return spreadlab::add_by_region(map_, sums_, regions);
  struct Term {
    uint64_t region;
    SirSums sums;
  };
  spreadlab::add_by_region(map_, {}, regions);
  const auto add = [&regions](const Term& term) {
    for (size_t column = 0; column < regions.size(); ++column)
      regions[column][term.region] += term.sums[column];
  };
  const int me = ranks_.rank();
  std::vector<std::vector<Term>> outgoing(ranks_.count());
  for (size_t run = 0; run < sums_.size(); ++run) {
    const Term term{map_.grid.runs[first_run_ + run].region, sums_[run]};
    first_rank_[term.region] == me ? add(term) : outgoing[first_rank_[term.region]].push_back(term);
  }
  for (const Term& term : ranks_.deliver(outgoing)) add(term);

  std::vector<Term> finished;
  for (size_t i = 0; i < first_rank_.size(); ++i) {
    if (first_rank_[i] == me)
      finished.push_back({i, {regions[0][i], regions[1][i], regions[2][i], regions[3][i]}});
  }
  ranks_.join(finished);
  spreadlab::add_by_region(map_, {}, regions);
  for (const Term& term : finished) add(term);
}

void paint_rows(const CellLayout& layout, ThreadPool& pool, std::span<float> out,
                const std::function<void(int y, std::span<float> row)>& paint_row) {
  const Range own = layout.rows().own();
  const size_t width = layout.width();
  layout.ranks().fill_together(out, own.size() * width, [&](std::span<float> part) {
    pool.for_each(own.size(), [&](int row) { paint_row(own.begin + row, part.subspan(row * width, width)); });
  });
}

}  // namespace spreadlab
