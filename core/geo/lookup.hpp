#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/geo/map.hpp"

namespace spreadlab {

/// Equal for two spellings of one id or name.
std::string place_key(std::string_view text);

/// "King County, WA"
std::string region_label(const Map& map, uint32_t region);

/// Adds a note such as `edges.csv: what (12): "A", "B", ...`, unless there are no names.
void note_names(Map& map, const std::string& where, const std::string& what,
                const std::vector<std::string>& names);

/// Finds regions and districts as people write them: any letter case, FIPS codes as 1001, 01001 or
/// 1001.0, regions by id or by a name that only one has, and districts by id, name or code.
/// The map must outlive it.
class PlaceLookup {
 public:
  explicit PlaceLookup(const Map& map);

  std::optional<uint32_t> find_region(std::string_view text) const;
  std::optional<uint32_t> find_district(std::string_view text) const;

  /// These throw an InputError at `where` that suggests the nearest match.
  uint32_t region(std::string_view text, const std::string& where) const;
  uint32_t district(std::string_view text, const std::string& where) const;

 private:
  const Map& map_;
  std::unordered_map<std::string, uint32_t> regions_;
  std::unordered_map<std::string, uint32_t> districts_;
};

}  // namespace spreadlab
