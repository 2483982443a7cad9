#include "core/travel/commuting.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "core/travel/rows_kernel.hpp"

namespace spreadlab {
namespace {

double inverse_or_zero(double people) { return people > 0 ? 1 / people : 0; }

}  // namespace

Commuting::Commuting(const Map& map, const Gravity& gravity, const std::string& where)
    : travel_(map, gravity, where),
      per_present_(map.regions.size()),
      districts_(map.districts.size()),
      class_of_(map.regions.size()),
      exposure_(map.regions.size()) {
  for (uint32_t i = 0; i < map.regions.size(); ++i) {
    per_resident_.push_back(inverse_or_zero(map.regions[i].population));
    scatter(travel_.row(i), 1, per_present_);
    everyone_.homes.push_back(i);
    districts_[map.regions[i].district].homes.push_back(i);
  }
  for (double& present : per_present_) present = inverse_or_zero(present);
  everyone_.workplaces = everyone_.homes;

  std::vector<const Group*> last_listed_in(map.regions.size());
  for (Group& district : districts_) {
    for (const uint32_t i : district.homes) {
      for (const uint32_t k : travel_.row(i).work) {
        if (last_listed_in[k] != &district) district.workplaces.push_back(k);
        last_listed_in[k] = &district;
      }
    }
  }
}

void Commuting::sort_into_classes(const Restrictions& restrictions) {
  std::map<std::array<double, 3>, uint32_t> classes;
  examples_.clear();
  for (uint32_t i = 0; i < class_of_.size(); ++i) {
    const auto [entry, is_new] = classes.try_emplace(
        {restrictions.hygiene[i], restrictions.local[i], restrictions.border[i]}, examples_.size());
    if (is_new) examples_.push_back(i);
    class_of_[i] = entry->second;
  }
  while (infected_present_.size() < examples_.size()) infected_present_.emplace_back(class_of_.size());
}

// Adds weight(i, j) (W_ij / c_w) prevalence_j to met_i, for all i and j of the group:
// 1. send each class's infected to work;
// 2. for one class at a time, weigh the infected present at each workplace;
// 3. bring that exposure home to the class's regions.
template <class Weight>
void Commuting::add_contacts(const Group& group, std::span<const double> prevalence, std::span<double> met,
                             const Weight& weight) {
  std::vector<uint32_t> classes;
  std::vector<uint8_t> is_listed(examples_.size());
  for (const uint32_t j : group.homes) {
    const uint32_t c = class_of_[j];
    if (is_listed[c] == 0) classes.push_back(c);
    is_listed[c] = 1;
    if (prevalence[j] > 0) scatter(travel_.row(j), prevalence[j], infected_present_[c]);
  }
  for (const uint32_t own : classes) {
    for (const uint32_t k : group.workplaces) exposure_[k] = 0;
    for (const uint32_t other : classes) {
      const double factor = weight(examples_[own], examples_[other]);
      const std::vector<double>& infected = infected_present_[other];
      for (const uint32_t k : group.workplaces) exposure_[k] += factor * infected[k] * per_present_[k];
    }
    for (const uint32_t i : group.homes) {
      if (class_of_[i] == own) met[i] += gather(travel_.row(i), exposure_) * per_resident_[i];
    }
  }
  for (const uint32_t c : classes) {
    for (const uint32_t k : group.workplaces) infected_present_[c][k] = 0;
  }
}

void Commuting::prevalence_met(const Restrictions& restrictions, std::span<const double> prevalence,
                               std::span<double> met) {
  sort_into_classes(restrictions);
  std::fill(met.begin(), met.end(), 0);
  // Count every pair as if a border lay between, then give pairs within a district the difference back.
  add_contacts(everyone_, prevalence, met,
               [&](uint32_t i, uint32_t j) { return restrictions.multiplier(i, j, true); });
  const auto border_matters = [&](uint32_t i) { return restrictions.border[i] < restrictions.local[i]; };
  for (const Group& district : districts_) {
    if (std::none_of(district.homes.begin(), district.homes.end(), border_matters)) continue;
    add_contacts(district, prevalence, met, [&](uint32_t i, uint32_t j) {
      return restrictions.multiplier(i, j, false) - restrictions.multiplier(i, j, true);
    });
  }
}

}  // namespace spreadlab
