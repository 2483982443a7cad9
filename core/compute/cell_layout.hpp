#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/compute/part.hpp"

namespace spreadlab {

/// Which cells of a rectangle are stored, and where in a Plane. Cells are stored in aligned groups along
/// a row, and groups of nothing but sea are left out. Stored neighbours in a row are neighbours in a Plane.
/// A rank stores its own rows alone, with a halo of its neighbours' on either side.
class CellLayout {
 public:
  static constexpr int kGroup = 16;  ///< One cache line, and one vector of the widest kind.
  static constexpr int kHaloRows = 32;

  /// Columns from `begin` up to `end`.
  struct Span {
    int begin = 0;
    int end = 0;
    uint32_t index = 0;  ///< Of the cell at `begin`.
  };

  /// Stores nothing until cells are included and finish() is called.
  CellLayout(int width, int height) : CellLayout(width, Part(height)) {}
  CellLayout(int width, Part rows);
  static CellLayout dense(int width, int height, Ranks& ranks = Ranks::alone());

  /// Includes the columns from `begin` up to `end` of row `y`; what lies outside the rectangle is ignored.
  void include(int y, int begin, int end);
  void finish();

  int width() const { return width_; }
  int height() const { return height_; }
  int padded_width() const { return groups_ * kGroup; }
  size_t size() const { return size_; }

  const Part& rows() const { return rows_; }
  Ranks& ranks() const { return rows_.ranks(); }
  /// This rank's own rows and its halo.
  Range held_rows() const { return rows_.own().widened(kHaloRows).within({0, height_}); }

  /// The values of some rows, out of one for each stored cell.
  template <class T>
  std::span<T> in_rows(std::span<T> values, Range rows) const {
    return values.subspan(row_starts_[rows.begin], row_starts_[rows.end] - row_starts_[rows.begin]);
  }

  bool stores(int x, int y) const {
    return x >= 0 && x < width_ && y >= 0 && y < height_ && group_index_[group(x, y)] != kAbsent;
  }
  size_t index(int x, int y) const { return group_index_[group(x, y)] + x % kGroup; }

  /// The stored parts of a row, west to east; none for a row outside the rectangle.
  std::span<const Span> row(int y) const {
    if (y < 0 || y >= height_) return {};
    return {spans_.data() + row_spans_[y], spans_.data() + row_spans_[y + 1]};
  }

 private:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  size_t group(int x, int y) const { return static_cast<size_t>(y) * groups_ + x / kGroup; }

  Part rows_;
  int width_;
  int height_;
  int groups_;
  size_t size_ = 0;
  std::vector<uint32_t> group_index_;
  std::vector<Span> spans_;
  std::vector<uint32_t> row_spans_;
  std::vector<uint32_t> row_starts_;
};

}  // namespace spreadlab
