#include <algorithm>

#include "core/models/network_sir/step.hpp"

namespace spreadlab::network_sir {

Network::Network(const Map& map, Form form, double own_share)
    : map_(map),
      form_(form),
      own_share_(own_share),
      own_contact_(map.regions.size()),
      shares_(map.regions.size()) {
  for (const Region& region : map.regions)
    per_resident_.push_back(region.population > 0 ? 1 / region.population : 0);
  weigh_links([](uint32_t, uint32_t) { return 1.0; });
}

void Network::restrict(const Restrictions& restrictions) {
  weigh_links([&](uint32_t i, uint32_t j) {
    return restrictions.multiplier(i, j, map_.regions[i].district != map_.regions[j].district);
  });
}

//               w_ii        w_ij                     movement_ij
// conserving    own_share   (1 - own_share) / k_i    min(N_i / k_i, N_j / k_j)
// published     0           1 / k_i                  1 / k_i
template <class Multiplier>
void Network::weigh_links(const Multiplier& multiplier) {
  const auto neighbours = [&](uint32_t i) { return static_cast<double>(map_.neighbours[i].size()); };
  const auto people_a_link = [&](uint32_t i) { return map_.regions[i].population / neighbours(i); };
  const auto contacts_left = [&](uint32_t i, uint32_t j) { return transmission_left(multiplier(i, j)); };
  const bool published = form_ == Form::kPublished;
  links_.clear();
  first_link_.assign(1, 0);
  for (uint32_t i = 0; i < own_contact_.size(); ++i) {
    const double own = published ? 0 : neighbours(i) == 0 ? 1 : own_share_;
    own_contact_[i] = own * contacts_left(i, i);
    for (const uint32_t j : map_.neighbours[i]) {
      if (per_resident_[i] == 0) break;
      const double movement = published ? 1 / neighbours(i) : std::min(people_a_link(i), people_a_link(j));
      links_.push_back({j, (1 - own) / neighbours(i) * contacts_left(i, j), movement * multiplier(i, j)});
    }
    first_link_.push_back(static_cast<uint32_t>(links_.size()));
  }
}

void Network::step(State state, const Rates& rates, double dt_days, std::span<double> new_infections) {
  step_classes<double, 3>({state.susceptible, state.infected, state.removed}, rates.beta_per_day,
                          rates.gamma_per_day, rates.movement_per_day, dt_days, shares_, new_infections);
}

}  // namespace spreadlab::network_sir
