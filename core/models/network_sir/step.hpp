#pragma once

#include <algorithm>

#include "core/models/network_sir/network.hpp"

namespace spreadlab::network_sir {

// new_i = beta_i S_i sum_j w_ij I_j / N_j
// S' = -new + move(S),   I' = new - gamma I + move(I),   R' = gamma I + move(R)
template <class Number, size_t kClasses, class PerRegion>
void Network::step_classes(std::array<std::span<Number>, kClasses> people, const PerRegion& beta_per_day,
                           const PerRegion& gamma_per_day, const Number& movement_per_day, double dt_days,
                           std::span<std::array<Number, kClasses>> shares,
                           std::span<Number> new_infections) const {
  using std::max, std::min;
  enum { kS, kI, kR };
  const std::span<Number> S = people[kS];
  const std::span<Number> I = people[kI];
  for (size_t i = 0; i < shares.size(); ++i) {
#pragma GCC unroll 3
    for (size_t x = 0; x < kClasses; ++x) shares[i][x] = people[x][i] * per_resident_[i];
  }
  const Number m_dt = movement_per_day * dt_days;
  const Number zero{};
  for (size_t i = 0; i < shares.size(); ++i) {
    const std::array<Number, kClasses>& own = shares[i];
    Number prevalence = own_contact_[i] * own[kI];
    Number move_s{};
    Number move_i{};
    [[maybe_unused]] Number move_r{};
    for (uint32_t n = first_link_[i]; n < first_link_[i + 1]; ++n) {
      const Link& link = links_[n];
      const std::array<Number, kClasses>& other = shares[link.to];
      prevalence += link.contact * other[kI];
      move_s += link.movement * (other[kS] - own[kS]);
      move_i += link.movement * (other[kI] - own[kI]);
      if constexpr (kClasses > kR) move_r += link.movement * (other[kR] - own[kR]);
    }
    // The bounds at zero catch rounding, and the published form where a region has under one person.
    const Number susceptible = max(S[i] + m_dt * move_s, zero);
    const Number infections = min(beta_per_day[i] * dt_days * S[i] * prevalence, susceptible);
    const Number recoveries = gamma_per_day[i] * dt_days * I[i];
    S[i] = susceptible - infections;
    I[i] = max(I[i] + infections - recoveries + m_dt * move_i, zero);
    if constexpr (kClasses > kR) people[kR][i] = max(people[kR][i] + recoveries + m_dt * move_r, zero);
    new_infections[i] += infections;
  }
}

}  // namespace spreadlab::network_sir
