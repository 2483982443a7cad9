#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace spreadlab::bench {

struct RooflinePoint {
  std::string name;
  double bytes_per_update = 0;  ///< To and from memory.
  double giga_updates = 0;
};

/// Draws the contestants, as SVG, under the two limits of the machine.
void draw_roofline(const std::filesystem::path& file, double gigabytes_per_second,
                   double in_cache_giga_updates, const std::vector<RooflinePoint>& points);

}  // namespace spreadlab::bench
