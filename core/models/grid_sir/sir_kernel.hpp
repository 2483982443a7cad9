#pragma once

#include "core/compute/stencil.hpp"

namespace spreadlab::grid_sir {

/// The state is not s, i and r. In float32 the first infections would vanish against s near 1, and the
/// last recoveries against r. With s = 1 - spent and r = spent - i + excess, the reaction cannot make or
/// lose anyone. Only unequal diffusion rates move s + i + r away from 1, so only they need `excess`.
enum Field { kSpent, kInfected, kExcess };

/// Which terms a run has, and so which planes.
struct Terms {
  bool unequal_diffusion = false;
  bool commuting = false;

  /// Rates are per step. A face holds k dt / dx^2, and belongs to the cell west or north of it.
  static constexpr int kInversePeople = 0;
  static constexpr int kGamma = 1;
  static constexpr int kHomeForce = 2;  ///< beta (1 - m)
  static constexpr int kAwayForce = 3;  ///< beta m J, with commuting
  constexpr int east_face(int compartment) const { return (commuting ? 4 : 3) + 2 * compartment; }
  constexpr int south_face(int compartment) const { return east_face(compartment) + 1; }

  constexpr int face_sets() const { return unequal_diffusion ? 3 : 1; }
  constexpr int fields() const { return unequal_diffusion ? 3 : 2; }
  constexpr int coefficients() const { return east_face(face_sets()); }
};

/// Diffusion takes at most 0.8 of a share in a step, so this much infection cannot make s negative.
/// It binds only where unequal diffusion has piled i up far above 1.
inline constexpr float kMaxForcePerStep = 0.19F;

/// One Euler step for the widest vectors of this processor. It tallies L s dt.
StencilKernel kernel(Terms terms);

}  // namespace spreadlab::grid_sir
