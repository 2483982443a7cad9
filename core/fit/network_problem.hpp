#pragma once

#include <span>
#include <vector>

#include "core/fit/minimise.hpp"
#include "core/fit/network.hpp"
#include "core/fit/network_trials.hpp"

namespace spreadlab::fit {

/// The part of a map for which there are counts.
struct NetworkData {
  /// A region needs counts for the weeks up to both starts. Throws an InputError if none has them.
  NetworkData(const Cases& cases, const Map& whole, Date first_start, Date last_start);

  /// Reported cases per 100,000 in the week up to `end`, for each region. Some may be missing.
  Values rates(Date end) const;

  Map map;
  Date first;
  std::vector<Values> totals;  ///< [region][day]
};

/// What one of the protocols predicts from a start on one day.
class NetworkProblem {
 public:
  static constexpr int kPublishedDays = 60;

  /// The sound protocol starts from the weeks up to `start`, and the published one from that one week.
  NetworkProblem(const NetworkData& data, const NetworkSettings& settings, Date start);

  /// beta, gamma and m.
  std::vector<Unknown> unknowns() const;
  Values first_guess() const;

  /// Shares of each region's people at the start.
  Values infected_shares(double gamma_per_day) const;
  Values removed_shares(double gamma_per_day) const;

  /// Rates per 100,000, week after week and region by region, for up to four points.
  const std::vector<Lanes>& predict(std::span<const Values> points, int weeks);
  Values predict(const Values& point, int weeks);
  /// The data to compare them with.
  Values observed(int weeks) const;

  /// The least mean absolute error.
  Minimum solve(int weeks);

 private:
  static constexpr int kHistoryWeeks = 4;

  void begin(std::span<const Values> points);

  const NetworkData& data_;
  NetworkSettings settings_;
  Date start_;
  std::vector<Values> history_;  ///< Rates in the weeks before the start, latest first.
  Values ever_infected_;         ///< A share of each region's people.
  NetworkTrials trials_;
  std::vector<Lanes> predicted_;
};

}  // namespace spreadlab::fit
