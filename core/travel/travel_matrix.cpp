#include "core/travel/travel_matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/suggest.hpp"
#include "core/compute/math.hpp"
#include "core/data/text.hpp"

namespace spreadlab {
namespace {

constexpr double kEarthRadiusKm = 6371.0088;
/// Keeps the pull between two regions at one spot finite.
constexpr double kLeastDistanceKm = 1e-3;

/// From the map's table, or along great circles between centres.
class Distances {
 public:
  Distances(const Map& map, double reach_km) : table_(map.distance_km), size_(map.regions.size()) {
    if (reach_km > 0) reach_km_ = reach_km;
    const double half_angle = reach_km_ / kEarthRadiusKm / 2;
    if (half_angle < math::kPi / 2) reach_chord_squared_ = 4 * math::sin(half_angle) * math::sin(half_angle);
    for (const Region& region : map.regions) {
      const double lat = region.centre.lat * math::kPi / 180;
      const double lon = region.centre.lon * math::kPi / 180;
      points_.push_back({math::cos(lat) * math::cos(lon), math::cos(lat) * math::sin(lon), math::sin(lat)});
    }
  }

  bool in_reach(size_t i, size_t j) const {
    return table_.empty() ? chord_squared(i, j) <= reach_chord_squared_ : table_[i * size_ + j] <= reach_km_;
  }

  double km(size_t i, size_t j) const {
    if (!table_.empty()) return table_[i * size_ + j];
    return 2 * kEarthRadiusKm * math::asin(std::min(1.0, std::sqrt(chord_squared(i, j)) / 2));
  }

 private:
  double chord_squared(size_t i, size_t j) const {
    const double x = points_[i][0] - points_[j][0];
    const double y = points_[i][1] - points_[j][1];
    const double z = points_[i][2] - points_[j][2];
    return x * x + y * y + z * z;
  }

  const std::vector<double>& table_;
  size_t size_;
  std::vector<std::array<double, 3>> points_;
  double reach_km_ = std::numeric_limits<double>::infinity();
  double reach_chord_squared_ = std::numeric_limits<double>::infinity();
};

double power(double base, double exponent) {
  if (exponent == 2) return base * base;
  return exponent == 3 ? base * base * base : math::pow(base, exponent);
}

double commuting_share(const Region& region, const Gravity& gravity) {
  // Areas come from square metres, so one at a limit may be a rounding error above it.
  const auto is_above = [&](double limit) { return region.area_km2 > limit * (1 + 1e-12); };
  return gravity
      .commuters[std::count_if(gravity.area_limits_km2.begin(), gravity.area_limits_km2.end(), is_above)];
}

double jobs_in(const Region& region, const Gravity& gravity) {
  return gravity.jobs[region.type == 'C' ? 2 : region.type == 'M' ? 1 : 0] * region.population;
}

void check_columns(const Map& map, const Gravity& gravity, const std::string& where) {
  const auto is_uniform = [](const auto& values) { return values[0] == values[1] && values[1] == values[2]; };
  for (const std::string& column : map.missing_columns) {
    const bool unused = column == "type"      ? is_uniform(gravity.jobs)
                        : column == "area_m2" ? is_uniform(gravity.commuters)
                                              : !map.distance_km.empty();
    if (unused) continue;
    const char* instead = column == "type"      ? "set the three jobs_ parameters equal"
                          : column == "area_m2" ? "set the three commuters_ parameters equal"
                                                : "give \"distances\"";
    throw InputError(
        where, fmt::format("the region table has no column \"{}\", which gravity commuting needs; add it, "
                           "give measured \"flows\", or {}",
                           column, instead) +
                   did_you_mean(column, map.ignored_columns));
  }
}

[[noreturn]] void fail_too_many(const std::string& where) {
  throw InputError(where, fmt::format("gravity commuting would make more than the limit of {} flows; shorten "
                                      "\"reach_km\" (0 is no limit), or give measured \"flows\"",
                                      kMaxFlows));
}

}  // namespace

TravelMatrix::TravelMatrix(const Map& map, const Gravity& gravity, const std::string& where)
    : work_(map.regions.size()),
      region_count_(map.regions.size()),
      is_measured_(gravity.prefer_measured && !map.flows.empty()) {
  std::iota(work_.begin(), work_.end(), 0);
  if (is_measured_) {
    add_measured(map, where);
  } else {
    add_gravity(map, gravity, where);
  }
}

void TravelMatrix::add_row(std::span<const uint32_t> work, std::span<const double> people) {
  const bool is_full = work.size() == region_count_;
  rows_.push_back({is_full ? 0 : work_.size(), people_.size(), work.size()});
  if (!is_full) work_.insert(work_.end(), work.begin(), work.end());
  people_.insert(people_.end(), people.begin(), people.end());
}

// T_ii = N_i - sum_{j != i} T_ij: whoever does not commute spends the day in their own region.
void TravelMatrix::add_measured(const Map& map, const std::string& where) {
  std::vector<uint32_t> work;
  std::vector<double> people;
  auto flow = map.flows.begin();
  for (uint32_t i = 0; i < region_count_; ++i) {
    work.clear();
    people.clear();
    for (; flow != map.flows.end() && flow->home == i; ++flow) {
      if (flow->work == i) continue;
      work.push_back(flow->work);
      people.push_back(flow->people);
    }
    const Region& home = map.regions[i];
    const double away = std::accumulate(people.begin(), people.end(), 0.0);
    if (away > home.population * (1 + 1e-9)) {
      throw InputError(where, fmt::format("the flows take {} commuters out of {}, which has only {} people",
                                          away, in_quotes(home.id), home.population));
    }
    const auto own = std::lower_bound(work.begin(), work.end(), i) - work.begin();
    work.insert(work.begin() + own, i);
    people.insert(people.begin() + own, std::max(0.0, home.population - away));
    add_row(work, people);
  }
}

// T_ij = mu_i N_i (J_j / d_ij^eta) / sum_{k != i} (J_k / d_ik^eta), with J_j = zeta_j N_j.
void TravelMatrix::add_gravity(const Map& map, const Gravity& gravity, const std::string& where) {
  if (region_count_ > 1) check_columns(map, gravity, where);
  if (gravity.reach_km == 0) {
    if (uint64_t{region_count_} * region_count_ > kMaxFlows) fail_too_many(where);
    const MemoryClaim fits(static_cast<double>(region_count_ * region_count_) * sizeof(double), where,
                           R"(set "reach_km")");
    people_.reserve(region_count_ * region_count_);
  }
  const Distances distances(map, gravity.reach_km);
  std::vector<double> jobs;
  for (const Region& region : map.regions) jobs.push_back(jobs_in(region, gravity));
  std::vector<uint32_t> bordered_by(region_count_, UINT32_MAX);
  std::vector<uint32_t> work;
  std::vector<double> people;
  for (uint32_t i = 0; i < region_count_; ++i) {
    if (!map.neighbours.empty()) {
      for (const uint32_t j : map.neighbours[i]) bordered_by[j] = i;
    }
    work.clear();
    people.clear();
    for (uint32_t j = 0; j < region_count_; ++j) {
      if (j != i && bordered_by[j] != i && !distances.in_reach(i, j)) continue;
      work.push_back(j);
      people.push_back(
          j == i ? 0
                 : jobs[j] / power(std::max(distances.km(i, j), kLeastDistanceKm), gravity.distance_power));
    }
    const Region& home = map.regions[i];
    const double pull = std::accumulate(people.begin(), people.end(), 0.0);
    const double away = pull > 0 ? commuting_share(home, gravity) * home.population : 0;
    for (double& flow : people) flow = pull > 0 ? away * (flow / pull) : 0;
    people[std::lower_bound(work.begin(), work.end(), i) - work.begin()] = home.population - away;
    if (flows() + people.size() > kMaxFlows) fail_too_many(where);
    add_row(work, people);
  }
}

}  // namespace spreadlab
