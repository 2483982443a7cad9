#include "core/geo/links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/error.hpp"
#include "core/data/text.hpp"
#include "core/geo/columns.hpp"
#include "core/geo/lookup.hpp"
#include "core/geo/topology.hpp"

namespace spreadlab {
namespace {

/// Counties that changed their code. The last two merged into the county around them.
constexpr std::pair<const char*, const char*> kRecodedCounties[] = {
    {"46113", "46102"}, {"46102", "46113"}, {"2270", "2158"},  {"2158", "2270"},
    {"12025", "12086"}, {"51515", "51019"}, {"51560", "51005"}};

/// Recent Census files list Connecticut by planning regions, which do not nest in its eight counties.
/// These are the counties' neighbours, those across Long Island Sound included.
constexpr std::pair<int, int> kConnecticutBorders[] = {
    {9001, 9005},  {9001, 9009},  {9001, 36027}, {9001, 36059}, {9001, 36079}, {9001, 36103}, {9001, 36119},
    {9003, 9005},  {9003, 9007},  {9003, 9009},  {9003, 9011},  {9003, 9013},  {9003, 25013}, {9005, 9009},
    {9005, 25003}, {9005, 25013}, {9005, 36027}, {9007, 9009},  {9007, 9011},  {9007, 36103}, {9009, 36103},
    {9011, 9013},  {9011, 9015},  {9011, 36103}, {9011, 44003}, {9011, 44009}, {9013, 9015},  {9013, 25013},
    {9013, 25027}, {9015, 25027}, {9015, 44003}, {9015, 44007}};

/// The state's part of a county's FIPS code, or nothing for other text.
std::optional<int> state_of(std::string_view text) {
  const std::string key = place_key(text);
  if (key.size() < 4 || key.size() > 5 || key.find_first_not_of("0123456789") != key.npos)
    return std::nullopt;
  return std::stoi(key) / 1000;
}

/// Finds the regions that a table names. An unknown one is an error, unless it is a county of a state
/// that the map does not reach into, or the table is a national one.
class RegionColumn {
 public:
  RegionColumn(const Map& map, const Table& table, bool national = false)
      : lookup_(map), table_(table), national_(national) {
    for (const Region& region : map.regions) states_.insert(state_of(region.id));
  }

  std::optional<uint32_t> read(size_t row, size_t column) {
    const std::string_view text = table_.text(row, column);
    if (const auto region = lookup_.find_region(text)) return region;
    const bool map_of_counties = !states_.contains(std::nullopt);
    for (const auto& [code, now] : kRecodedCounties) {
      if (map_of_counties && place_key(text) == code && lookup_.find_region(now))
        return lookup_.find_region(now);
    }
    const auto state = state_of(text);
    const bool off_map = state && (national_ || (map_of_counties && !states_.contains(state)));
    if (!off_map) return lookup_.region(text, table_.where(row, column));
    unmatched_.emplace(text);
    return std::nullopt;
  }

  bool missed(const std::string& key) const {
    return std::any_of(unmatched_.begin(), unmatched_.end(),
                       [&](const std::string& text) { return place_key(text) == key; });
  }

  void report(Map& map) const {
    keep_notes(map, table_);
    note_names(map, table_.where(), "left out counties that are not on the map",
               {unmatched_.begin(), unmatched_.end()});
  }

 private:
  PlaceLookup lookup_;
  const Table& table_;
  bool national_;
  std::set<std::optional<int>> states_;
  std::set<std::string> unmatched_;
};

/// The file of 2010 has tabs and no header, and names a county only on its first line.
bool is_census_2010(std::string_view text) {
  const std::string_view line = trim(text.substr(0, text.find_first_of("\r\n")));
  return std::count(line.begin(), line.end(), '\t') == 3 && state_of(line.substr(line.rfind('\t') + 1));
}

void add_connecticut(Map& map, const std::string& where) {
  const PlaceLookup lookup(map);
  bool added = false;
  for (const auto& [first, second] : kConnecticutBorders) {
    const auto a = lookup.find_region(std::to_string(first));
    const auto b = lookup.find_region(std::to_string(second));
    if (!a || !b) continue;
    map.neighbours[*a].push_back(*b);
    map.neighbours[*b].push_back(*a);
    added = true;
  }
  if (added) {
    map.notes.push_back(where +
                        ": lists Connecticut by planning region; used its eight counties' borders instead");
  }
}

/// Calls `set(from, to, row, column)` for each cell that holds a distance.
template <class Set>
void visit_distances(Map& map, const Table& table, Set set) {
  const PlaceLookup lookup(map);
  RegionColumn regions(map, table);
  const bool square =
      table.columns() > 1 && lookup.find_region(table.header()[1]) && !table.find_column("to");
  if (square) {
    for (size_t column = 1; column < table.columns(); ++column) {
      const uint32_t to = lookup.region(table.header()[column], table.where() + ": header");
      for (size_t row = 0; row < table.rows(); ++row) {
        if (const auto from = regions.read(row, 0)) set(*from, to, row, column);
      }
    }
  } else {
    const size_t first = table.column({"from", "fromName", "origin", "a"});
    const size_t second = table.column({"to", "toName", "destination", "b"});
    const size_t value = table.column({"km", "distance_km", "distance_m", "distance", "value"});
    for (size_t row = 0; row < table.rows(); ++row) {
      const auto from = regions.read(row, first);
      const auto to = regions.read(row, second);
      if (from && to) set(*from, *to, row, value);
    }
  }
  regions.report(map);
}

}  // namespace

void tidy_flows(std::vector<Flow>& flows) {
  const auto pair = [](const Flow& flow) { return std::pair(flow.home, flow.work); };
  std::stable_sort(flows.begin(), flows.end(),
                   [&](const Flow& a, const Flow& b) { return pair(a) < pair(b); });
  std::vector<Flow> merged;
  for (const Flow& flow : flows) {
    if (!merged.empty() && pair(merged.back()) == pair(flow)) {
      merged.back().people += flow.people;
    } else if (flow.people > 0) {
      merged.push_back(flow);
    }
  }
  flows = std::move(merged);
}

void read_flows(Map& map, const std::filesystem::path& file) {
  const Table table =
      Table::read(file, {.header_hints = {"home", "work", "from", "to", "people", "workers"}});
  const size_t home = table.column({"home", "home_fips", "from", "fromName", "origin", "iName", "a"});
  const size_t work = table.column({"work", "work_fips", "to", "toName", "destination", "jName", "b"});
  const size_t people = table.column({"people", "workers", "commuters", "flow", "count", "value", "Tij"});
  RegionColumn regions(map, table);
  map.flows.clear();
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto from = regions.read(row, home);
    const auto to = regions.read(row, work);
    if (from && to) map.flows.push_back({*from, *to, read_people(table, row, people)});
  }
  tidy_flows(map.flows);
  if (map.flows.empty()) throw InputError(table.where(), "has no flow of people between the map's regions");
  regions.report(map);
}

void read_distances(Map& map, const std::filesystem::path& file) {
  const size_t n = map.regions.size();
  if (n > kMaxRegionsWithDistances) {
    throw InputError(file.string(), fmt::format("a distance table serves at most {} regions, not {}; give "
                                                "positions or flows instead",
                                                kMaxRegionsWithDistances, n));
  }
  const Table table = Table::read(file, {.header_hints = {"from", "to", "fromName", map.regions[0].id}});
  constexpr double kUnset = -1;
  std::vector<double> km(n * n, kUnset);
  const auto in_metres = table.find_column("distance_m");
  visit_distances(map, table, [&](uint32_t from, uint32_t to, size_t row, size_t column) {
    if (is_missing(table.text(row, column))) return;
    const double value = read_within(table, row, column, 0, 1e9) / (column == in_metres ? 1000 : 1);
    if (km[from * n + to] != kUnset && km[from * n + to] != value) {
      throw InputError(table.where(row, column), "a second, different distance from " +
                                                     in_quotes(map.regions[from].id) + " to " +
                                                     in_quotes(map.regions[to].id));
    }
    km[from * n + to] = value;
  });
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) {
      if (km[i * n + j] == kUnset) km[i * n + j] = i == j ? 0 : km[j * n + i];
      if (km[i * n + j] != kUnset) continue;
      throw InputError(table.where(), "has no distance between " + in_quotes(map.regions[i].id) + " and " +
                                          in_quotes(map.regions[j].id));
    }
  }
  map.distance_km = std::move(km);
}

void read_adjacency(Map& map, const std::filesystem::path& file) {
  std::string text = read_text(file);
  const bool of_2010 = is_census_2010(text);
  const Table table = Table::parse(std::move(text), file.string(),
                                   {.header_hints = {"a", "b", "County GEOID"}, .has_header = !of_2010});
  const bool census = of_2010 || table.find_column("County GEOID");
  const size_t first = of_2010 ? 1 : table.column({"a", "County GEOID", "from", "source", "region"});
  const size_t second =
      of_2010 ? 3 : table.column({"b", "Neighbor GEOID", "to", "target", "neighbour", "neighbor"});
  RegionColumn regions(map, table, census);
  map.neighbours.assign(map.regions.size(), {});
  std::vector<bool> listed(map.regions.size());
  std::optional<uint32_t> a;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (!of_2010 || !table.text(row, first).empty()) a = regions.read(row, first);
    if (a) listed[*a] = true;
    if (table.text(row, second).empty()) continue;  // An island.
    const auto b = regions.read(row, second);
    if (!a || !b) continue;
    map.neighbours[*a].push_back(*b);
    map.neighbours[*b].push_back(*a);
  }
  if (census && std::find(listed.begin(), listed.end(), true) == listed.end()) {
    throw InputError(table.where(), "none of its counties is on the map; name the regions by FIPS code");
  }
  if (regions.missed("9110")) add_connecticut(map, table.where());
  tidy_neighbours(map.neighbours);
  regions.report(map);
  std::vector<std::string> alone;
  for (size_t i = 0; i < map.regions.size(); ++i) {
    if (map.neighbours[i].empty()) alone.push_back(map.regions[i].id);
  }
  note_names(map, table.where(), "no neighbours for these regions", alone);
}

}  // namespace spreadlab
