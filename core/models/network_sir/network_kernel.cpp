#include <algorithm>

#include "core/models/network_sir/network.hpp"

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

// new_i = beta_i S_i sum_j w_ij I_j / N_j
// S' = -new + move(S),   I' = new - gamma I + move(I),   R' = gamma I + move(R)
void Network::step(State state, const Rates& rates, double dt_days, std::span<double> new_infections) {
  const auto [S, I, R] = state;
  for (size_t i = 0; i < shares_.size(); ++i) {
    shares_[i] = {S[i] * per_resident_[i], I[i] * per_resident_[i], R[i] * per_resident_[i]};
  }
  const double m_dt = rates.movement_per_day * dt_days;
  for (size_t i = 0; i < shares_.size(); ++i) {
    const Shares own = shares_[i];
    double prevalence = own_contact_[i] * own.i;
    Shares move;
    for (uint32_t n = first_link_[i]; n < first_link_[i + 1]; ++n) {
      const Link& link = links_[n];
      const Shares& other = shares_[link.to];
      prevalence += link.contact * other.i;
      move.s += link.movement * (other.s - own.s);
      move.i += link.movement * (other.i - own.i);
      move.r += link.movement * (other.r - own.r);
    }
    // The bounds at zero catch rounding, and the published form where a region has under one person.
    const double susceptible = std::max(S[i] + m_dt * move.s, 0.0);
    const double infections = std::min(rates.beta_per_day[i] * dt_days * S[i] * prevalence, susceptible);
    const double recoveries = rates.gamma_per_day[i] * dt_days * I[i];
    S[i] = susceptible - infections;
    I[i] = std::max(I[i] + infections - recoveries + m_dt * move.i, 0.0);
    R[i] = std::max(R[i] + recoveries + m_dt * move.r, 0.0);
    new_infections[i] += infections;
  }
}

}  // namespace spreadlab::network_sir
