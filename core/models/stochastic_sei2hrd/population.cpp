#include "core/models/stochastic_sei2hrd/population.hpp"

#include <algorithm>
#include <cmath>

#include "core/geo/grid.hpp"

namespace spreadlab::sei2hrd {
namespace {

/// Enough to keep many threads busy while an outbreak covers a small part of the map.
constexpr int kBands = 128;

/// Rounds a series of amounts so that the sum so far is always right to the nearest whole.
class RunningRound {
 public:
  int64_t next(double amount) {
    owed_ += amount;
    const double whole = std::clamp(std::floor(owed_ + 0.5), 0.0, std::ceil(amount));
    owed_ -= whole;
    return static_cast<int64_t>(whole);
  }

 private:
  double owed_ = 0;
};

std::vector<CellShare> shares_by_column(const CellGrid& grid, int row) {
  std::vector<CellShare> shares;
  for (const CellRun& run : runs_of_row(grid, row)) {
    for (uint32_t i = 0; i < run.length; ++i)
      shares.push_back({run.region, run.column + i, grid.people[run.first + i]});
  }
  std::stable_sort(shares.begin(), shares.end(), [](const CellShare& a, const CellShare& b) {
    return a.column != b.column ? a.column < b.column : a.people > b.people;
  });
  return shares;
}

/// Fills in `first_site` and `groups`, and returns each site's region. Rounding runs on from the map's
/// first row, held or not.
std::vector<uint32_t> settle(Population& population, const Map& map, std::span<const AgeClass> ages) {
  // Each age takes its share of those whom the younger ones left, so that none is lost or doubled.
  std::vector<double> share_of_rest(ages.size());
  double rest = 0;
  for (size_t age = ages.size(); age-- > 0;) {
    rest += ages[age].share;
    share_of_rest[age] = ages[age].share / rest;
  }
  std::vector<RunningRound> people_rounding(map.regions.size());
  std::vector<RunningRound> age_rounding(map.regions.size() * ages.size());
  std::vector<uint32_t> regions;
  const Range rows = population.holding.rows;
  regions.reserve(shares_before(map.grid, rows.end) - population.site_offset);
  population.groups.reserve(regions.capacity() * ages.size());
  for (int row = 0; row < rows.end; ++row) {
    for (const CellShare& share : shares_by_column(map.grid, row)) {
      int64_t people = people_rounding[share.region].next(share.people);
      if (rows.has(row)) {
        const uint32_t cell = (row - rows.begin) * map.grid.width + share.column;
        population.blocks[cell / Block::kCells].people += people;
        ++population.first_site[cell + 1];
        regions.push_back(share.region);
      }
      for (size_t age = 0; age < ages.size(); ++age) {
        const int64_t count =
            age_rounding[share.region * ages.size() + age].next(people * share_of_rest[age]);
        if (rows.has(row)) population.groups.push_back({{static_cast<uint32_t>(count)}});
        people -= count;
      }
    }
  }
  std::partial_sum(population.first_site.begin(), population.first_site.end(), population.first_site.begin());
  return regions;
}

void make_bands(Population& population, std::span<const uint32_t> region_of_site, size_t regions) {
  const auto blocks = static_cast<int>(population.blocks.size());
  const Range own = population.own_blocks;
  const int per_band = std::max(4, own.size() / kBands);
  std::vector<Tally>& tallies = population.tallies;
  std::vector<int64_t> latest_tally(regions, -1);
  population.tally_of_site.resize(region_of_site.size());
  for (int first = 0, end = 0; first < blocks; first = end) {
    // The halo has tallies too, as they name a site's region.
    end = own.has(first) ? std::min(first + per_band, own.end) : first < own.begin ? own.begin : blocks;
    Band band{static_cast<uint32_t>(first), static_cast<uint32_t>(end),
              static_cast<uint32_t>(tallies.size())};
    const uint32_t end_site = population.first_site[band.end_block * Block::kCells];
    for (uint32_t site = population.first_site[first * Block::kCells]; site < end_site; ++site) {
      int64_t& tally = latest_tally[region_of_site[site]];
      if (tally < band.first_tally) {
        tally = static_cast<int64_t>(tallies.size());
        tallies.push_back({region_of_site[site]});
      }
      population.tally_of_site[site] = tally;
      for (uint32_t age = 0; age < population.ages; ++age)
        tallies[tally].people[kS] += population.group(site, age).people[kS];
    }
    band.end_tally = tallies.size();
    if (own.has(first) && band.end_tally != band.first_tally) population.bands.push_back(band);
  }
}

}  // namespace

Holding::Holding(const CellGrid& grid, Ranks& ranks, int reach_cells)
    : blocks(static_cast<int>((static_cast<uint32_t>(grid.width) * grid.height + Block::kCells - 1) /
                              Block::kCells)),
      rows{0, grid.height} {
  if (ranks.count() == 1) return;
  constexpr int kCells = Block::kCells;
  blocks = Part(ranks, land_cells_by(grid, kCells));
  const auto row_of = [&](int block) { return block * kCells / grid.width; };
  rows = Range{row_of(blocks.own().begin) - reach_cells, row_of(blocks.own().end) + 1 + reach_cells}.within(
      rows);
  rows.begin -= rows.begin % (kCells / std::gcd(kCells, grid.width));
}

Population::Population(const Map& map, std::span<const AgeClass> age_classes, Holding held)
    : holding(std::move(held)),
      cell_offset(holding.rows.begin * map.grid.width),
      site_offset(shares_before(map.grid, holding.rows.begin)),
      cells(holding.rows.size() * map.grid.width),
      ages(age_classes.size()),
      virus(size_t{cells} * ages),
      blocks((cells + Block::kCells - 1) / Block::kCells) {
  const auto blocks_before = static_cast<int>(cell_offset / Block::kCells);
  own_blocks = {holding.blocks.own().begin - blocks_before, holding.blocks.own().end - blocks_before};
  first_site.resize(blocks.size() * Block::kCells + 1);
  make_bands(*this, settle(*this, map, age_classes), map.regions.size());
}

}  // namespace spreadlab::sei2hrd
