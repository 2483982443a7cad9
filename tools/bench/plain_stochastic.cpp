#include "tools/bench/plain_stochastic.hpp"

#include <omp.h>

#include <cmath>
#include <numeric>

namespace spreadlab::bench {
namespace {

using namespace sei2hrd;

int draw(std::mt19937& engine, int trials, double chance) {
  return std::binomial_distribution(trials, chance)(engine);
}

void progress(std::mt19937& engine, const AgeClass& age, std::array<int, kClasses>& people) {
  const auto old = people;
  for (const Exits& exits : age.transitions) {
    int leaving = draw(engine, old[exits.from], exits.leaving.chance());
    people[exits.from] -= leaving;
    double share_left = 1;
    for (size_t i = 0; i + 1 < exits.count; ++i) {
      const int count = draw(engine, leaving, exits.shares[i] / share_left);
      people[exits.to[i]] += count;
      leaving -= count;
      share_left -= exits.shares[i];
    }
    people[exits.to[exits.count - 1]] += leaving;
  }
}

}  // namespace

int64_t PlainStochastic::step(int threads) {
  const auto chance = [&](double rate_per_day) { return -std::expm1(-rate_per_day * disease.dt_days); };
  const double emitting = chance(disease.emission_per_day[0]);
  const double decaying = chance(disease.decay_per_day);
  const double dying = chance(disease.deaths_per_day[kS]);
  const double giving_birth = chance(disease.births_per_day[kS]);
  int64_t infections = 0;
#pragma omp parallel num_threads(threads) reduction(+ : infections)
  {
    std::mt19937 engine(omp_get_thread_num());
#pragma omp for schedule(dynamic, 4096)
    for (uint32_t c = 0; c < cells.size(); ++c) {
      if (!cells[c].land) continue;
      const int units =
          draw(engine, cells[c].people[kA], emitting) + draw(engine, cells[c].people[kY], emitting);
      if (units == 0) continue;
      Random random(1, Purpose::kVirus, c);
      dispersal.scatter(random, c, units, [&](uint32_t target, int64_t landed) {
#pragma omp atomic
        cells[target].virus += static_cast<int>(landed);
      });
    }
#pragma omp for schedule(dynamic, 4096)
    for (Cell& cell : cells) {
      if (!cell.land) continue;
      for (int each = 0; each < kLivingClasses; ++each)
        cell.people[each] -= draw(engine, cell.people[each], dying);
      const int living = std::accumulate(cell.people.begin(), cell.people.begin() + kLivingClasses, 0);
      progress(engine, disease.ages[0], cell.people);
      const int infected =
          draw(engine, cell.people[kS], chance(disease.beta_per_day * cell.virus / std::max(living, 1)));
      cell.people[kS] += draw(engine, living, giving_birth) - infected;
      cell.people[kE] += infected;
      cell.virus -= draw(engine, cell.virus, decaying);
      infections += infected;
    }
  }
  return infections;
}

}  // namespace spreadlab::bench
