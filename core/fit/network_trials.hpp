#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/fit/lanes.hpp"
#include "core/models/network_sir/network.hpp"

namespace spreadlab::fit {

/// network-sir for four sets of rates at once: a point and its three finite differences. R is not followed,
/// as nothing depends on it.
struct NetworkTrials {
  /// The map must outlive it.
  NetworkTrials(const Map& map, network_sir::Form form, double own_share);

  /// Counts `new_infections` from zero.
  void advance(int days);

  Lanes beta_per_day;
  Lanes gamma_per_day;
  Lanes movement_per_day;
  std::vector<Lanes> susceptible;
  std::vector<Lanes> infected;
  std::vector<Lanes> new_infections;
  std::vector<std::array<Lanes, 2>> shares;
  network_sir::Network network;
};

}  // namespace spreadlab::fit
