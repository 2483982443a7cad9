#include "core/models/stochastic_sei2hrd/sharing.hpp"

#include <bit>

#include "core/base/digest.hpp"
#include "core/state/archive.hpp"

namespace spreadlab::sei2hrd {
namespace {

struct Landing {
  uint32_t cell;  ///< Of the whole map.
  uint32_t age;
  int64_t units;
};

template <class State>
auto own_groups(State& population) {
  const Range own = population.own_cells();
  const size_t first = population.first_site[own.begin];
  return std::span(population.groups)
      .subspan(first * population.ages, (population.first_site[own.end] - first) * population.ages);
}

template <class State>
auto own_virus(State& population) {
  const Range own = population.own_cells();
  const size_t ages = population.ages;
  return std::span(population.virus).subspan(own.begin * ages, own.size() * ages);
}

void recount_cell(const Archive& archive, Population& population, uint32_t cell) {
  constexpr int64_t kMostUnits = int64_t{1} << 48;
  bool active = false;
  for (uint32_t age = 0; age < population.ages; ++age) {
    const int64_t units = population.virus_of(cell, age);
    archive.require(units >= 0 && units <= (population.is_land(cell) ? kMostUnits : 0),
                    "the virus is out of range");
    active = active || units > 0;
    for (uint32_t site = population.first_site[cell]; site < population.first_site[cell + 1]; ++site) {
      const Group& group = population.group(site, age);
      Tally& tally = population.tallies[population.tally_of_site[site]];
      for (int each = 0; each < kClasses; ++each) tally.people[each] += group.people[each];
      population.blocks[cell / Block::kCells].people += group.living() + group.people[kD];
      active = active || group.infected() > 0;
    }
  }
  if (active) population.activate(cell);
}

}  // namespace

void hand_over_virus(Population& population) {
  const Part& part = population.holding.blocks;
  if (!part.is_split()) return;
  std::vector<std::vector<Landing>> outgoing(part.ranks().count());
  for (uint32_t block = 0; block < population.blocks.size(); ++block) {
    if (population.own_blocks.has(static_cast<int>(block))) continue;
    for (uint64_t rest = population.blocks[block].active.exchange(0); rest != 0; rest &= rest - 1) {
      const uint32_t cell = block * Block::kCells + std::countr_zero(rest);
      for (uint32_t age = 0; age < population.ages; ++age) {
        const Landing landing{population.cell_offset + cell, age, population.virus_of(cell, age).exchange(0)};
        if (landing.units == 0) continue;
        outgoing[part.owner(static_cast<int>(landing.cell / Block::kCells))].push_back(landing);
      }
    }
  }
  for (const Landing& landing : part.ranks().deliver(outgoing)) {
    population.virus_of(landing.cell - population.cell_offset, landing.age) += landing.units;
    population.activate(landing.cell - population.cell_offset);
  }
}

std::string hash_of(const Population& population) {
  Digest digest;
  population.ranks().in_turn(std::span(&digest, 1), [&] { digest.add(own_groups(population)); });
  population.ranks().in_turn(std::span(&digest, 1), [&] { digest.add(own_virus(population)); });
  return digest.hex();
}

void transfer(Archive& archive, Population& population) {
  archive.cells(own_groups(population));
  archive.cells(own_virus(population));
  if (!archive.loading()) return;
  for (Tally& tally : population.tallies) tally = {tally.region};
  for (Block& block : population.blocks) {
    block.active = 0;
    block.people = 0;
  }
  const Range own = population.own_cells();
  for (int cell = own.begin; cell < own.end; ++cell) recount_cell(archive, population, cell);
  archive.require(population.fits(), "it holds too many people");
}

}  // namespace spreadlab::sei2hrd
