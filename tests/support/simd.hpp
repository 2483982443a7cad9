#pragma once

#ifndef __EMSCRIPTEN__
#include <hwy/targets.h>
#endif

#include <cstdint>

namespace spreadlab::test {

/// Calls `body` once for each instruction set that this processor has, with kernels made for that one.
template <class Body>
void for_each_simd_target(const Body& body) {
#ifdef __EMSCRIPTEN__
  body();
#else
  const int64_t supported = hwy::SupportedTargets();
  for (int64_t left = supported; left != 0; left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
#endif
}

}  // namespace spreadlab::test
