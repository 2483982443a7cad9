// Turns a five-point rule into a StencilKernel. Highway includes this once for each SIMD target.
#if defined(SPREADLAB_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPREADLAB_STENCIL_INL
#undef SPREADLAB_STENCIL_INL
#else
#define SPREADLAB_STENCIL_INL
#endif

#include <hwy/highway.h>

#include "core/compute/stencil.hpp"

// Unrolled, the small arrays below live in registers.
#define SPREADLAB_UNROLLED _Pragma("GCC unroll 8")

HWY_BEFORE_NAMESPACE();
namespace spreadlab::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using Vec = hn::Vec<Floats>;

HWY_INLINE Vec all(float value) { return hn::Set(Floats(), value); }

/// One field at a cell and its four neighbours.
struct Cross {
  Vec here, west, east, north, south;
};

/// A cell's coefficients, and those of the neighbours that own its west and north faces.
struct Coefficients {
  const float* row;
  const float* row_above;

  HWY_INLINE Vec here(int which) const { return hn::Load(Floats(), row + offset(which)); }
  HWY_INLINE Vec west(int which) const { return hn::LoadU(Floats(), row + offset(which) - 1); }
  HWY_INLINE Vec north(int which) const { return hn::Load(Floats(), row_above + offset(which)); }
  static constexpr int offset(int which) { return (1 + which) * kWindowStride; }
};

/// Rows stepped together share loads and fluxes, as far as the registers go.
constexpr int kRows = HWY_TARGET <= HWY_AVX3 ? 4 : 2;

/// Rule::step(fields, coefficients, next) writes the Rule::kFields new values and returns what to tally.
template <class Rule, bool kCut>
void step_rows(const RowJob& job) {
  constexpr int kFields = Rule::kFields;
  constexpr int kLanes = hn::MaxLanes(Floats());
  const Floats d;
  float* state[kRows + 2];
  float* coefficients[kRows + 1];
  SPREADLAB_UNROLLED for (int r = 0; r < kRows + 2; ++r) state[r] = job.state[r];
  SPREADLAB_UNROLLED for (int r = 0; r < kRows + 1; ++r) coefficients[r] = job.coefficients[r];
  [[maybe_unused]] const float* upcoming = job.upcoming;

  // Results overwrite the inputs, so west neighbours are loaded one turn ahead.
  Vec west[kRows][kFields];
  SPREADLAB_UNROLLED for (int r = 0; r < kRows; ++r) {
    SPREADLAB_UNROLLED for (int f = 0; f < kFields; ++f) {
      west[r][f] = hn::LoadU(d, state[r + 1] + f * kWindowStride + job.begin - 1);
    }
  }
  for (ptrdiff_t x = job.begin, end = job.end; x < end; x += kLanes) {
#if !HWY_ARCH_WASM
    __builtin_prefetch(upcoming, 0, 2);
    upcoming += kLanes;
#endif
    Vec next[kRows][kFields];
    Vec counted[kRows];
    SPREADLAB_UNROLLED for (int r = 0; r < kRows; ++r) {
      Cross fields[kFields];
      SPREADLAB_UNROLLED for (int f = 0; f < kFields; ++f) {
        const ptrdiff_t at = f * kWindowStride + x;
        fields[f] = {hn::Load(d, state[r + 1] + at), west[r][f], hn::LoadU(d, state[r + 1] + at + 1),
                     hn::Load(d, state[r] + at), hn::Load(d, state[r + 2] + at)};
        west[r][f] = hn::LoadU(d, state[r + 1] + at + kLanes - 1);
      }
      counted[r] = Rule::step(fields, Coefficients{coefficients[r + 1] + x, coefficients[r] + x}, next[r]);
    }
    SPREADLAB_UNROLLED for (int r = 0; r < kRows; ++r) {
      SPREADLAB_UNROLLED for (int f = 0; f < kFields; ++f) {
        const Vec value =
            kCut ? hn::IfThenZeroElse(hn::Abs(next[r][f]) < all(kTiny), next[r][f]) : next[r][f];
        hn::Store(value, d, state[r] + f * kWindowStride + x);
      }
      hn::Store(hn::Load(d, coefficients[r + 1] + x) + counted[r], d, coefficients[r + 1] + x);
    }
  }
}

template <class Rule>
StencilKernel kernel_of() {
  return {kRows, static_cast<int>(hn::MaxLanes(Floats())), Rule::kZeroStaysZero, step_rows<Rule, false>,
          step_rows<Rule, true>};
}

}  // namespace spreadlab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
