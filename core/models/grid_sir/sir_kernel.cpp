#include "core/models/grid_sir/sir_kernel.hpp"

#include "core/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/grid_sir/sir_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/compute/stencil-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spreadlab::HWY_NAMESPACE {

template <bool kUnequalDiffusion, bool kCommuting>
struct SirRule {
  using Terms = grid_sir::Terms;
  static constexpr Terms kTerms{kUnequalDiffusion, kCommuting};
  static constexpr int kFields = kTerms.fields();
  static constexpr bool kZeroStaysZero = !kCommuting;

  // sum_n k_cn (u_n - u_c) / (N_c dx^2). Both cells of a face compute its flux alike, so none is lost.
  static HWY_INLINE Vec diffusion(const Cross& u, const Coefficients& cell, int compartment) {
    const int east = kTerms.east_face(compartment);
    const int south = kTerms.south_face(compartment);
    const Vec along = cell.here(east) * (u.east - u.here) - cell.west(east) * (u.here - u.west);
    const Vec across = cell.here(south) * (u.south - u.here) - cell.north(south) * (u.here - u.north);
    return (along + across) * cell.here(Terms::kInversePeople);
  }

  static HWY_INLINE Cross removed(const Cross& spent, const Cross& i, const Cross& excess) {
    return {spent.here - i.here + excess.here, spent.west - i.west + excess.west,
            spent.east - i.east + excess.east, spent.north - i.north + excess.north,
            spent.south - i.south + excess.south};
  }

  static HWY_INLINE Vec step(const Cross* u, const Coefficients& cell, Vec* next) {
    using namespace grid_sir;
    const Cross& spent = u[kSpent];
    const Cross& i = u[kInfected];

    Vec force = cell.here(Terms::kHomeForce) * i.here;  // L = beta ((1 - m) i + m J)
    if constexpr (kCommuting) force = force + cell.here(Terms::kAwayForce);
    if constexpr (kUnequalDiffusion) force = hn::Min(force, all(kMaxForcePerStep));
    const Vec infections = force * (all(1) - spent.here);
    const Vec recoveries = cell.here(Terms::kGamma) * i.here;

    const Vec spent_moved = diffusion(spent, cell, 0);
    const Vec i_moved = diffusion(i, cell, kUnequalDiffusion ? 1 : 0);
    next[kSpent] = spent.here + (spent_moved + infections);
    next[kInfected] = i.here + (i_moved + (infections - recoveries));
    if constexpr (kUnequalDiffusion) {
      const Vec r_moved = diffusion(removed(spent, i, u[kExcess]), cell, 2);
      next[kExcess] = u[kExcess].here + (i_moved + r_moved - spent_moved);
    }
    return infections;
  }
};

StencilKernel sir_kernel(grid_sir::Terms terms) {
  if (terms.unequal_diffusion) {
    return terms.commuting ? kernel_of<SirRule<true, true>>() : kernel_of<SirRule<true, false>>();
  }
  return terms.commuting ? kernel_of<SirRule<false, true>>() : kernel_of<SirRule<false, false>>();
}

}  // namespace spreadlab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spreadlab {

HWY_EXPORT(sir_kernel);
StencilKernel grid_sir::kernel(Terms terms) { return HWY_DYNAMIC_DISPATCH(sir_kernel)(terms); }

}  // namespace spreadlab
#endif
