#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/measures/restrictions.hpp"
#include "core/travel/travel_matrix.hpp"

namespace spreadlab {

/// Who meets whom at work: W_ij / c_w = sum_k (T_ik / N_i) (T_jk / P_k), where P_k = sum_l T_lk are the
/// people present in k. W is never formed, so a day costs two passes over the flows, or four with borders
/// closed.
class Commuting {
 public:
  /// `where` names the map in errors, such as "run.json: map".
  Commuting(const Map& map, const Gravity& gravity, const std::string& where);

  /// met_i = sum_j M_ij (W_ij / c_w) prevalence_j, with one value a region in each span.
  /// With no measures it is a weighted mean of prevalence, and 0 for a region with no people.
  void prevalence_met(const Restrictions& restrictions, std::span<const double> prevalence,
                      std::span<double> met);

  const TravelMatrix& travel() const { return travel_; }

 private:
  /// Some regions, and all the regions where their people work.
  struct Group {
    std::vector<uint32_t> homes;
    std::vector<uint32_t> workplaces;
  };

  void sort_into_classes(const Restrictions& restrictions);
  template <class Weight>
  void add_contacts(const Group& group, std::span<const double> prevalence, std::span<double> met,
                    const Weight& weight);

  TravelMatrix travel_;
  std::vector<double> per_resident_;  ///< 1 / N_i
  std::vector<double> per_present_;   ///< 1 / P_k
  Group everyone_;
  std::vector<Group> districts_;
  /// Regions under the same factors form a class. M_ij depends only on the classes and on the border.
  std::vector<uint32_t> class_of_;
  std::vector<uint32_t> examples_;                     ///< One region of each class.
  std::vector<std::vector<double>> infected_present_;  ///< [class][workplace]
  std::vector<double> exposure_;                       ///< [workplace]
};

}  // namespace spreadlab
