#pragma once

#include <optional>

#include "core/fit/result.hpp"

/// network-sir's beta, gamma and m, fitted to every region's weekly cases at once.
namespace spreadlab::fit {

inline constexpr double kDefaultReporting = 0.25;

struct NetworkSettings {
  /// Prevalence after 60 days against the rates that it started from, in place of later weeks' incidence.
  bool published = false;
  int weeks = 3;                         ///< How many of the last weeks to fit.
  std::optional<int> hold_out;           ///< Weeks; by default two, or as many as there are.
  double reporting = kDefaultReporting;  ///< The share of infections that are reported as cases.
};

/// The scenario names the map if it is the shipped "us" and all its regions have counts, and else has its
/// own. Throws InputError.
Result fit_network(const Cases& cases, const Map& map, const NetworkSettings& settings);

}  // namespace spreadlab::fit
