#pragma once

#include <Eigen/Core>

#include "core/measures/restrictions.hpp"
#include "core/travel/travel_matrix.hpp"

// The matrices written out in full, as the model is published. Commuting gives the same products without
// them.
namespace spreadlab {

/// T
inline Eigen::MatrixXd dense_travel(const TravelMatrix& travel) {
  const auto size = static_cast<Eigen::Index>(travel.regions());
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const TravelRow row = travel.row(i);
    for (size_t n = 0; n < row.work.size(); ++n) dense(i, row.work[n]) = row.people[n];
  }
  return dense;
}

/// W_ij / c_w = sum_k (T_ik / N_i) (T_jk / sum_l T_lk)
inline Eigen::MatrixXd dense_work_contacts(const Eigen::MatrixXd& travel) {
  const auto inverse = [](double people) { return people > 0 ? 1 / people : 0; };
  const Eigen::VectorXd per_resident = travel.rowwise().sum().unaryExpr(inverse);
  const Eigen::VectorXd per_present = travel.colwise().sum().transpose().unaryExpr(inverse);
  return (per_resident.asDiagonal() * travel) * (travel * per_present.asDiagonal()).transpose();
}

/// M, as an expression that refers to the arguments.
inline auto dense_multipliers(const Map& map, const Restrictions& restrictions) {
  const auto size = static_cast<Eigen::Index>(map.regions.size());
  return Eigen::MatrixXd::NullaryExpr(size, size, [&](Eigen::Index i, Eigen::Index j) {
    return restrictions.multiplier(i, j, map.regions[i].district != map.regions[j].district);
  });
}

}  // namespace spreadlab
