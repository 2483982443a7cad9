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

// Check with -fopt-info-vec that a change still vectorises.
inline float diffusion(const PlainClassic& g, const float* d, const float* u, ptrdiff_t c) {
  return d[c] * (u[c - 1] + u[c + 1] + u[c - g.width] + u[c + g.width] - 4 * u[c]);
}

inline float flux(const PlainSir& g, const float* d, const float* u, ptrdiff_t c, ptrdiff_t n) {
  const float here = d[c] * g.people[c];
  const float there = d[n] * g.people[n];
  return (here < there ? here : there) * (u[n] - u[c]);
}

inline float diffusion(const PlainSir& g, const float* d, const float* u, ptrdiff_t c) {
  const float fluxes = flux(g, d, u, c, c - 1) + flux(g, d, u, c, c + 1) + flux(g, d, u, c, c - g.width) +
                       flux(g, d, u, c, c + g.width);
  return fluxes * (1 / (g.people[c] + 1e-20F));
}

inline float diffusion(const TrimmedSir& g, std::nullptr_t /*d*/, const float* u, ptrdiff_t c) {
  const ptrdiff_t w = g.width;
  return g.inverse_people[c] *
         (g.east_face[c] * (u[c + 1] - u[c]) + g.east_face[c - 1] * (u[c - 1] - u[c]) +
          g.south_face[c] * (u[c + w] - u[c]) + g.south_face[c - w] * (u[c - w] - u[c]));
}

inline float at(const float* rate, ptrdiff_t c) { return rate[c]; }
inline float at(float rate, ptrdiff_t /*c*/) { return rate; }

template <class Grid>
void step(const Grid& grid, PlainFields now, PlainFields next, int threads) {
#pragma omp parallel num_threads(threads) firstprivate(now, next)
  {
    [[maybe_unused]] const FlushSubnormals flush;
    const Grid g = grid;
    const ptrdiff_t w = g.width;
#pragma omp for
    for (int y = 1; y < g.height - 1; ++y) {
#pragma omp simd
      for (ptrdiff_t c = y * w + 1; c < (y + 1) * w - 1; ++c) {
        const float infections = at(g.beta, c) * now.s[c] * now.i[c];
        const float recoveries = at(g.gamma, c) * now.i[c];
        const float s = now.s[c] + diffusion(g, g.d_s, now.s, c) - infections;
        const float i = now.i[c] + diffusion(g, g.d_i, now.i, c) + infections - recoveries;
        const float r = now.r[c] + diffusion(g, g.d_r, now.r, c) + recoveries;
        next.s[c] = s;
        next.i[c] = i;
        next.r[c] = r;
      }
    }
  }
}

}  // namespace

void plain_step(const PlainClassic& grid, PlainFields now, PlainFields next, int threads) {
  step(grid, now, next, threads);
}
void plain_step(const PlainSir& grid, PlainFields now, PlainFields next, int threads) {
  step(grid, now, next, threads);
}
void plain_step(const TrimmedSir& grid, PlainFields now, PlainFields next, int threads) {
  step(grid, now, next, threads);
}

void plain_stream(float* a, const float* b, size_t count, int threads) {
#pragma omp parallel for simd num_threads(threads)
  for (size_t k = 0; k < count; ++k) a[k] += b[k] / 2;
}

}  // namespace spreadlab::bench
