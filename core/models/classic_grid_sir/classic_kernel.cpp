#include "core/models/classic_grid_sir/classic_kernel.hpp"

#include "core/compute/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/classic_grid_sir/classic_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/compute/stencil-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spreadlab::HWY_NAMESPACE {

struct ClassicRule {
  static constexpr int kFields = classic::kFields;
  static constexpr bool kZeroStaysZero = true;

  // 4 u is exact, so this rounds alike with and without a fused multiply-add.
  static HWY_INLINE Vec laplacian(const Cross& u) {
    return hn::NegMulAdd(all(4), u.here, (u.north + u.south) + (u.west + u.east));
  }

  template <class Cell>
  static HWY_INLINE void step(Cell& cell) {
    using namespace classic;
    const Vec infections = cell.here(kBeta) * cell.field(kS) * cell.field(kI);
    const Vec recoveries = cell.here(kGamma) * cell.field(kI);
    const Cross s = cell.cross(kS);
    cell.set(kS, s.here + (cell.here(kDS) * laplacian(s) - infections));
    const Cross i = cell.cross(kI);
    cell.set(kI, i.here + (cell.here(kDI) * laplacian(i) + (infections - recoveries)));
    const Cross r = cell.cross(kR);
    cell.set(kR, r.here + (cell.here(kDR) * laplacian(r) + recoveries));
    cell.count(infections);
  }
};

StencilKernel classic_kernel() { return kernel_of<ClassicRule>(); }

}  // namespace spreadlab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spreadlab {

HWY_EXPORT(classic_kernel);
StencilKernel classic::kernel() { return HWY_DYNAMIC_DISPATCH(classic_kernel)(); }

}  // namespace spreadlab
#endif
