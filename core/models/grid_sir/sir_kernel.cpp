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

  // sum_n k_cn (u_n - u_c) / (N_c dx^2). Both cells of a face use the same flux, so none is lost.
  template <class Cell>
  static HWY_INLINE Vec diffusion(Cell& cell, int compartment, const Cross& u) {
    const int faces = kUnequalDiffusion ? compartment : 0;
    const Vec east = cell.here(kTerms.east_face(faces)) * (u.east - u.here);
    const Vec west = cell.from_west(compartment, east);
    const Vec south = cell.here(kTerms.south_face(faces)) * (u.south - u.here);
    const Vec north = cell.north(kTerms.south_face(faces)) * (u.here - u.north);
    return ((east - west) + (south - north)) * cell.here(Terms::kInversePeople);
  }

  static HWY_INLINE Cross removed(const Cross& spent, const Cross& i, const Cross& excess) {
    return {spent.here - i.here + excess.here, spent.east - i.east + excess.east,
            spent.north - i.north + excess.north, spent.south - i.south + excess.south};
  }

  template <class Cell>
  static HWY_INLINE void step(Cell& cell) {
    using namespace grid_sir;
    Vec force = cell.here(Terms::kHomeForce) * cell.field(kInfected);  // L = beta ((1 - m) i + m J)
    if constexpr (kCommuting) force = force + cell.here(Terms::kAwayForce);
    if constexpr (kUnequalDiffusion) force = hn::Min(force, all(kMaxForcePerStep));
    const Vec infections = force * (all(1) - cell.field(kSpent));
    cell.count(infections);

    const Cross spent = cell.cross(kSpent);
    const Vec spent_moved = diffusion(cell, 0, spent);
    cell.set(kSpent, spent.here + (spent_moved + infections));

    const Cross i = cell.cross(kInfected);
    const Vec i_moved = diffusion(cell, 1, i);
    const Vec recoveries = cell.here(Terms::kGamma) * i.here;
    cell.set(kInfected, i.here + (i_moved + (infections - recoveries)));

    if constexpr (kUnequalDiffusion) {
      const Cross excess = cell.cross(kExcess);
      const Vec r_moved = diffusion(cell, 2, removed(spent, i, excess));
      cell.set(kExcess, excess.here + (i_moved + r_moved - spent_moved));
    }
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
