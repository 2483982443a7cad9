#include "core/compute/cell_layout.hpp"

#include <algorithm>

namespace spreadlab {

CellLayout::CellLayout(int width, Part rows)
    : rows_(std::move(rows)),
      width_(width),
      height_(rows_.units()),
      groups_((width + kGroup - 1) / kGroup),
      group_index_(static_cast<size_t>(groups_) * height_, kAbsent) {}

CellLayout CellLayout::dense(int width, int height, Ranks& ranks) {
  CellLayout layout(width, Part(ranks, std::vector<int64_t>(height, 1)));
  for (int y = 0; y < height; ++y) layout.include(y, 0, width);
  layout.finish();
  return layout;
}

void CellLayout::include(int y, int begin, int end) {
  if (!held_rows().has(y)) return;
  for (int x = std::max(begin, 0) / kGroup * kGroup; x < std::min(end, width_); x += kGroup) {
    group_index_[group(x, y)] = 0;
  }
}

void CellLayout::finish() {
  row_spans_.push_back(0);
  row_starts_.push_back(0);
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; x += kGroup) {
      if (!stores(x, y)) continue;
      group_index_[group(x, y)] = size_;
      if (!stores(x - 1, y)) spans_.push_back({x, x, static_cast<uint32_t>(size_)});
      spans_.back().end += kGroup;
      size_ += kGroup;
    }
    row_spans_.push_back(spans_.size());
    row_starts_.push_back(size_);
  }
}

}  // namespace spreadlab
