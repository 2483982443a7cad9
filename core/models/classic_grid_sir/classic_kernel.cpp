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

  static HWY_INLINE Vec step(const Cross* u, const Coefficients& cell, Vec* next) {
    using namespace classic;
    const Vec infections = cell.here(kBeta) * u[kS].here * u[kI].here;
    const Vec recoveries = cell.here(kGamma) * u[kI].here;
    next[kS] = u[kS].here + (cell.here(kDS) * laplacian(u[kS]) - infections);
    next[kI] = u[kI].here + (cell.here(kDI) * laplacian(u[kI]) + (infections - recoveries));
    next[kR] = u[kR].here + (cell.here(kDR) * laplacian(u[kR]) + recoveries);
    return infections;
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
