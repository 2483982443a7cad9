// A discrete SIR model with one generation of cases a week:
//
//   cases'_i = R_i(k) (S_i(k) / S_i(0)) ((1 - a - b) cases_i + N_i (a rate nearby + b rate in the state))
//   S'_i     = S_i - cases'_i / reporting share
//
// R_i starts at the recent weekly growth and relaxes towards 1, as behaviour answers a wave in both
// directions.

#include "core/forecast/forecast.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/compute/math.hpp"
#include "core/data/csv_writer.hpp"
#include "core/forecast/panel.hpp"

namespace spreadlab {
namespace {

// These were chosen on forecasts of US counties made and scored from April to September 2020.
constexpr double kLocalPersistence = 0.47;
constexpr double kNationalPersistence = 0.72;
constexpr double kNearbyMixing = 0.08;
constexpr double kStateMixing = 0.09;
// These were assumed.
constexpr double kReportingShare = 0.25;
constexpr double kLeastSusceptible = 0.4;  ///< Immunity wanes, so years of cases do not use everyone up.

constexpr int kMostDaysStale = 28;
constexpr int kCalibrationWeeks = 4;

/// [weeks ahead][member], from the level in the week that ended `weeks_ago`.
using Paths = std::vector<std::vector<double>>;

Paths project(const Panel& panel, int weeks_ago, int weeks) {
  const Trend trend = trend_of(panel, weeks_ago);
  const size_t count = panel.members.size();
  std::vector<double> people(count);
  std::vector<double> susceptible(count, 1);
  for (size_t i = 0; i < count; ++i) {
    people[i] = panel.members[i].population;
    double total = panel.members[i].total;
    for (int week = 0; week < weeks_ago; ++week) total -= panel.reported[week][i];
    if (people[i] > 0) susceptible[i] = std::max(1 - total / kReportingShare / people[i], kLeastSusceptible);
  }
  const std::vector<double> at_start = susceptible;
  const std::vector<double> people_nearby = panel.nearby_sums(people);
  const std::vector<double> people_in_state = panel.group_sums(people);
  Paths paths = {trend.weekly_cases};
  for (int week = 0; week < weeks; ++week) {
    std::vector<double> cases = paths.back();
    std::vector<double> counted = cases;
    for (size_t i = 0; i < count; ++i) counted[i] = people[i] > 0 ? cases[i] : 0;
    const std::vector<double> nearby = panel.nearby_sums(counted);
    const std::vector<double> in_state = panel.group_sums(counted);
    const double local_left = math::pow(kLocalPersistence, week);
    const double national = trend.national * math::pow(kNationalPersistence, week);
    for (size_t i = 0; i < count; ++i) {
      if (people[i] > 0) {
        cases[i] = (1 - kNearbyMixing - kStateMixing) * cases[i] +
                   people[i] * (kNearbyMixing * nearby[i] / people_nearby[i] +
                                kStateMixing * in_state[i] / people_in_state[i]);
      }
      cases[i] *= math::exp(trend.local[i] * local_left + national) * susceptible[i] / at_start[i];
      if (people[i] > 0)
        susceptible[i] = std::max(susceptible[i] - cases[i] / kReportingShare / people[i], 0.0);
    }
    paths.push_back(std::move(cases));
  }
  return paths;
}

/// Half the 90% interval of log(cases + 1): an error of the trend, and one of counting that fades with size.
double half_width(double cases, int horizon) {
  return std::sqrt(0.24 * horizon + 17 * std::sqrt(horizon) / (cases + 6));
}

/// By what factor the intervals of the latest forecasts that can be scored had to stretch to cover 90%.
double stretch(const Panel& panel, const std::vector<Paths>& earlier, int horizon) {
  constexpr double kLeastCases = 3;
  constexpr double kPriorErrors = 20;
  std::vector<double> errors;
  for (int ago = horizon; ago < horizon + kCalibrationWeeks && ago < std::ssize(earlier); ++ago) {
    for (size_t i = 0; i < panel.members.size(); ++i) {
      const double point = earlier[ago][horizon][i];
      if (point < kLeastCases) continue;
      errors.push_back(std::abs(math::log((panel.reported[ago - horizon][i] + 1) / (point + 1))) /
                       half_width(point, horizon));
    }
  }
  if (errors.empty()) return 1;
  const auto ninetieth = errors.begin() + errors.size() * 9 / 10;
  std::nth_element(errors.begin(), ninetieth, errors.end());
  const auto count = static_cast<double>(errors.size());
  return std::clamp((count * *ninetieth + kPriorErrors) / (count + kPriorErrors), 0.5, 2.0);
}

/// The errors are logistic, which has heavier tails than the normal distribution.
WeekForecast with_quantiles(double cases, double half_width_90) {
  WeekForecast week{.point = std::round(cases)};
  for (size_t q = 0; q < kForecastQuantiles.size(); ++q) {
    const double z = math::log(kForecastQuantiles[q] / (1 - kForecastQuantiles[q])) / math::log(19);
    week.quantiles[q] =
        z == 0 ? week.point : std::round(std::max((cases + 1) * math::exp(z * half_width_90) - 1, 0.0));
  }
  return week;
}

}  // namespace

Date first_target_end(Date as_of) { return as_of + (6 - as_of.weekday()) + (as_of.weekday() <= 1 ? 0 : 7); }

Forecast forecast(const Cases& cases, const Map& map, Date as_of, int weeks) {
  if (as_of < cases.last()) throw std::invalid_argument("the cases run past the date of the forecast");
  if (as_of - cases.last() > kMostDaysStale) {
    throw InputError(cases.where, fmt::format("the counts end on {}, more than {} days before {}",
                                              cases.last().iso(), kMostDaysStale, as_of.iso()));
  }
  const Panel panel = make_panel(cases, map);
  Forecast result{first_target_end(as_of)};
  const int lead_days = result.first_target - panel.last;
  std::vector<Paths> paths = {project(panel, 0, weeks + lead_days / 7)};
  for (int ago = 1; ago + 2 <= panel.weeks_known; ++ago) paths.push_back(project(panel, ago, ago));
  const Paths& ahead = paths[0];
  const Trend trend = trend_of(panel);
  for (size_t i = 0; i < panel.members.size(); ++i)
    result.regions.push_back({panel.members[i].id, panel.members[i].name, panel.reported[0][i],
                              math::exp(trend.local[i] + trend.national)});
  for (int week = 0; week < weeks; ++week) {
    // A calendar week overlaps two of the model's.
    const int step = lead_days / 7 + week;
    const double later = lead_days % 7 / 7.0;
    const int horizon = (lead_days + 3) / 7 + week;
    const double factor = stretch(panel, paths, horizon);
    for (size_t i = 0; i < panel.members.size(); ++i) {
      const double point = (1 - later) * ahead[step][i] + later * ahead[step + 1][i];
      result.regions[i].weeks.push_back(with_quantiles(point, factor * half_width(point, horizon)));
    }
  }
  return result;
}

std::string forecast_csv(const Forecast& forecast) {
  CsvWriter out;
  out.text("region").text("horizon_weeks").text("target_end_date").text("point");
  for (const double quantile : kForecastQuantiles) out.text(fmt::format("q{}", quantile));
  out.end_row();
  for (const RegionForecast& region : forecast.regions) {
    for (int week = 0; week < std::ssize(region.weeks); ++week) {
      out.text(region.id).integer(week + 1).text((forecast.first_target + 7 * week).iso());
      out.number(region.weeks[week].point);
      for (const double cases : region.weeks[week].quantiles) out.number(cases);
      out.end_row();
    }
  }
  return out.str();
}

}  // namespace spreadlab
