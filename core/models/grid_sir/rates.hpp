#pragma once

#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/compute/cell_layout.hpp"
#include "core/compute/plane.hpp"
#include "core/measures/restrictions.hpp"
#include "core/models/model.hpp"

namespace spreadlab::grid_sir {

/// A face between cells whose largest regions lie in different districts.
struct BorderFace {
  uint32_t cell = 0;  ///< The one west or north of it.
  uint32_t other = 0;
  bool south = false;
  uint32_t region = 0;
  uint32_t other_region = 0;
  float cap = 1;  ///< b x while the border is closed: the most that either cell's M counts for across it.
};

/// A face that a barrier crosses.
struct BarrierFace {
  uint32_t cell = 0;  ///< The one west or north of it.
  uint32_t other = 0;
  bool south = false;
  float cap = 1;
};

/// The coefficients of the equations for each stored cell, as the scenario gives them and as today's
/// measures and commuting change them. Both solvers work from these.
struct Rates {
  /// Throws InputError.
  explicit Rates(const Setup& setup);

  void restrict(const Restrictions& restrictions);

  /// Sets each cell to the mean over its residents of a value a region.
  void spread(std::span<const double> by_region, CellValues& cells) const;

  const Map& map;
  ThreadPool& pool;
  CellLayout layout;
  MemoryClaim memory;  ///< For the whole run on the fast solver.
  Plane people;        ///< N; 0 in the sea.
  CellValues beta_per_day;
  CellValues gamma_per_day;
  std::vector<CellValues> diffusion_km2_per_day;  ///< For s, i and r, or one for all three.
  double commuting_share = 0;                     ///< m
  int steps_per_day = 0;

  CellValues multiplier{1, {}};  ///< M
  CellValues away_share{1, {}};  ///< What measures leave of the contacts away; the rest are made locally.
  CellValues away_prevalence;    ///< J, times `away_share`.
  std::vector<BorderFace> border_faces;
  std::vector<Barrier> barriers;  ///< Those that `barrier_faces` was found for.
  std::vector<BarrierFace> barrier_faces;
};

}  // namespace spreadlab::grid_sir
