#pragma once

// Include before Highway. Kernels keep vectors in arrays, which scalable vectors do not allow, and gain
// nothing from SSSE3 or the later AVX-512 extensions.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_SSSE3 | HWY_AVX3_DL)

// A WebAssembly module has one instruction set; clang-tidy need only read one.
#if defined(__EMSCRIPTEN__) || defined(__clang_analyzer__)
#define HWY_COMPILE_ONLY_STATIC
#endif
