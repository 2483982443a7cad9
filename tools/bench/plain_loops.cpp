#include "tools/bench/plain_loops.hpp"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace spreadlab::bench {
namespace {

struct FlushSubnormals {
#ifdef __SSE__
  unsigned before = _mm_getcsr();
  FlushSubnormals() { _mm_setcsr(before | 0x8040); }
  ~FlushSubnormals() { _mm_setcsr(before); }
#endif
};

float laplacian(const float* u, ptrdiff_t w) { return u[-1] + u[1] + u[-w] + u[w] - 4 * u[0]; }

}  // namespace

void plain_step(const PlainClassic& grid, PlainFields now, PlainFields next, int threads) {
#pragma omp parallel num_threads(threads) firstprivate(now, next)
  {
    [[maybe_unused]] const FlushSubnormals flush;
    const PlainClassic g = grid;
    const ptrdiff_t w = g.width;
#pragma omp for
    for (int y = 1; y < g.height - 1; ++y) {
#pragma omp simd
      for (ptrdiff_t c = y * w + 1; c < (y + 1) * w - 1; ++c) {
        const float infections = g.beta[c] * now.s[c] * now.i[c];
        const float recoveries = g.gamma[c] * now.i[c];
        next.s[c] = now.s[c] + g.d_s[c] * laplacian(now.s + c, w) - infections;
        next.i[c] = now.i[c] + g.d_i[c] * laplacian(now.i + c, w) + infections - recoveries;
        next.r[c] = now.r[c] + g.d_r[c] * laplacian(now.r + c, w) + recoveries;
      }
    }
  }
}

void plain_step(const PlainSir& grid, PlainFields now, PlainFields next, int threads) {
#pragma omp parallel num_threads(threads) firstprivate(now, next)
  {
    [[maybe_unused]] const FlushSubnormals flush;
    const PlainSir g = grid;
    const ptrdiff_t w = g.width;
#pragma omp for
    for (int y = 1; y < g.height - 1; ++y) {
#pragma omp simd
      for (ptrdiff_t c = y * w + 1; c < (y + 1) * w - 1; ++c) {
        const auto diffusion = [&](const float* u) {
          return g.inverse_people[c] *
                 (g.east_face[c] * (u[c + 1] - u[c]) + g.east_face[c - 1] * (u[c - 1] - u[c]) +
                  g.south_face[c] * (u[c + w] - u[c]) + g.south_face[c - w] * (u[c - w] - u[c]));
        };
        const float infections = g.beta * now.s[c] * now.i[c];
        const float recoveries = g.gamma * now.i[c];
        next.s[c] = now.s[c] + diffusion(now.s) - infections;
        next.i[c] = now.i[c] + diffusion(now.i) + infections - recoveries;
        next.r[c] = now.r[c] + diffusion(now.r) + recoveries;
      }
    }
  }
}

void plain_stream(float* a, const float* b, size_t count, int threads) {
#pragma omp parallel for simd num_threads(threads)
  for (size_t k = 0; k < count; ++k) a[k] += b[k] / 2;
}

}  // namespace spreadlab::bench
