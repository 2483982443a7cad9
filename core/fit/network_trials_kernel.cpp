#include <algorithm>

#include "core/fit/network_trials.hpp"
#include "core/models/network_sir/step.hpp"

namespace spreadlab::fit {
namespace {

struct Everywhere {
  Lanes value;
  const Lanes& operator[](size_t) const { return value; }
};

[[gnu::flatten]] void step_days(NetworkTrials& trials, int days) {
  for (int day = 0; day < days; ++day) {
    trials.network.step_classes<Lanes, 2>({trials.susceptible, trials.infected},
                                          Everywhere{trials.beta_per_day}, Everywhere{trials.gamma_per_day},
                                          trials.movement_per_day, 1, trials.shares, trials.new_infections);
  }
}

#ifdef __x86_64__
[[gnu::flatten, gnu::target("avx2")]] void step_days_in_avx2(NetworkTrials& trials, int days) {
  step_days(trials, days);
}
#endif

}  // namespace

NetworkTrials::NetworkTrials(const Map& map, network_sir::Form form, double own_share)
    : susceptible(map.regions.size()),
      infected(map.regions.size()),
      new_infections(map.regions.size()),
      shares(map.regions.size()),
      network(map, form, own_share) {}

void NetworkTrials::advance(int days) {
  std::fill(new_infections.begin(), new_infections.end(), Lanes{});
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return step_days_in_avx2(*this, days);
#endif
  step_days(*this, days);
}

}  // namespace spreadlab::fit
