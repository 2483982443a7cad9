#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

namespace spreadlab {

inline constexpr size_t kMaxGridCells = 200'000'000;

struct NumberGrid {
  int width = 0;
  int height = 0;
  std::vector<float> values;  ///< Row by row, all finite.
};

/// Reads a headerless CSV of numbers, a block at a time. Spaces may separate them too.
/// Ragged rows and cells that are no finite number are InputErrors that name the line and column.
NumberGrid read_grid(const std::filesystem::path& file);

}  // namespace spreadlab
