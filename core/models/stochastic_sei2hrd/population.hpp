#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "core/compute/part.hpp"
#include "core/geo/map.hpp"
#include "core/models/stochastic_sei2hrd/disease.hpp"

namespace spreadlab::sei2hrd {

/// The people of one age at one site. A site is one region's part of one cell, so that every region
/// counts whole people, and a cell's sites share its virus.
struct Group {
  std::array<uint32_t, kClasses> people{};
  uint32_t ever_infected = 0;

  int64_t living() const {
    return std::accumulate(people.begin(), people.begin() + kLivingClasses, int64_t{0});
  }
  int64_t infected() const { return int64_t{people[kE]} + people[kA] + people[kY] + people[kH]; }
};

/// Running sums over one region's sites in one band, kept so that a report need not visit the cells.
struct Tally {
  uint32_t region = 0;
  std::array<int64_t, kClasses> people{};
  int64_t infections = 0;
  int64_t admissions = 0;
  int64_t births = 0;
  int64_t background_deaths = 0;
  int64_t virus = 0;
};

/// 64 cells that follow each other, row by row.
struct Block {
  static constexpr uint32_t kCells = 64;
  /// Keeps every count within 32 bits, even if all give birth at once.
  static constexpr int64_t kMostPeople = 2'000'000'000;

  std::atomic<uint64_t> active = 0;  ///< A bit for each cell that has virus or infected people.
  int64_t people = 0;                ///< All but the background deaths.
};

/// The blocks that one task steps, and the tallies that it alone writes.
struct Band {
  uint32_t first_block = 0;
  uint32_t end_block = 0;
  uint32_t first_tally = 0;
  uint32_t end_tally = 0;
};

/// What one rank has of the map.
struct Holding {
  /// Ranks get blocks with equal numbers of land cells. Virus travels up to `reach_cells`.
  explicit Holding(const CellGrid& grid, Ranks& ranks = Ranks::alone(), int reach_cells = 0);

  Part blocks;
  Range rows;  ///< Those of its own blocks, and a halo. They begin with a block.
};

/// The state of a run, or one rank's part of it. Cells, sites and blocks count from the first that it holds.
struct Population {
  /// Everyone is susceptible. People are rounded so that each region keeps its total, and its share of
  /// each age, to the nearest person.
  Population(const Map& map, std::span<const AgeClass> age_classes)
      : Population(map, age_classes, Holding(map.grid)) {}
  Population(const Map& map, std::span<const AgeClass> age_classes, Holding held);

  Holding holding;
  uint32_t cell_offset = 0;  ///< The cells of the map that come before these.
  uint32_t site_offset = 0;
  Range own_blocks;

  uint32_t cells = 0;
  uint32_t ages = 1;
  /// Cell c has the sites from first_site[c] up to first_site[c + 1], the largest first; the sea has none.
  /// It runs on to the end of the last block.
  std::vector<uint32_t> first_site;
  std::vector<uint32_t> tally_of_site;
  std::vector<Group> groups;                ///< [site][age]
  std::vector<std::atomic<int64_t>> virus;  ///< [cell][age of those who emitted it]
  std::vector<Block> blocks;
  std::vector<Band> bands;  ///< Of its own blocks.
  std::vector<Tally> tallies;

  Ranks& ranks() const { return holding.blocks.ranks(); }
  Range own_cells() const {
    constexpr int kCells = Block::kCells;
    return Range{own_blocks.begin * kCells, own_blocks.end * kCells}.within({0, static_cast<int>(cells)});
  }

  bool is_land(uint32_t cell) const { return first_site[cell] != first_site[cell + 1]; }
  uint32_t region_of_site(uint32_t site) const { return tallies[tally_of_site[site]].region; }
  uint32_t region_of_cell(uint32_t cell) const { return region_of_site(first_site[cell]); }

  Group& group(uint32_t site, uint32_t age) { return groups[size_t{site} * ages + age]; }
  const Group& group(uint32_t site, uint32_t age) const { return groups[size_t{site} * ages + age]; }
  std::span<const Group> groups_of_cell(uint32_t cell) const {
    return {groups.data() + size_t{first_site[cell]} * ages,
            size_t{first_site[cell + 1] - first_site[cell]} * ages};
  }

  int64_t living_in(uint32_t cell) const {
    int64_t living = 0;
    for (const Group& each : groups_of_cell(cell)) living += each.living();
    return living;
  }

  std::atomic<int64_t>& virus_of(uint32_t cell, uint32_t age) { return virus[size_t{cell} * ages + age]; }
  int64_t virus_in(uint32_t cell) const {
    const auto first = virus.begin() + int64_t{cell} * ages;
    return std::accumulate(first, first + ages, int64_t{0});
  }

  bool fits() const {
    return std::all_of(blocks.begin(), blocks.end(),
                       [](const Block& block) { return block.people <= Block::kMostPeople; });
  }

  /// Safe from any thread.
  void activate(uint32_t cell) {
    std::atomic<uint64_t>& active = blocks[cell / Block::kCells].active;
    const uint64_t bit = uint64_t{1} << cell % Block::kCells;
    if ((active.load(std::memory_order_relaxed) & bit) == 0) active.fetch_or(bit, std::memory_order_relaxed);
  }

  void move(uint32_t site, uint32_t age, Class from, Class to, int64_t count) {
    Group& moved = group(site, age);
    Tally& tally = tallies[tally_of_site[site]];
    moved.people[from] -= count;
    moved.people[to] += count;
    tally.people[from] -= count;
    tally.people[to] += count;
    if (to == kE) moved.ever_infected += count;
    if (to == kH) tally.admissions += count;
  }
};

}  // namespace spreadlab::sei2hrd
