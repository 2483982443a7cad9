#pragma once

#include <cstddef>

/// What one would write first: float32 OpenMP loops, built with -O3 -march=native. They flush subnormals
/// in hardware, so tiny values do not slow them. Arrays are row by row, and the outer ring is left alone.
namespace spreadlab::bench {

struct PlainFields {
  float* s;
  float* i;
  float* r;
};

struct PlainClassic {
  int width;
  int height;
  const float *beta, *gamma, *d_s, *d_i, *d_r;
};
void plain_step(const PlainClassic& grid, PlainFields now, PlainFields next, int threads);

/// Rates are per step, and faces hold k dt / dx^2.
struct PlainSir {
  int width;
  int height;
  float beta;
  float gamma;
  const float *inverse_people, *east_face, *south_face;
};
void plain_step(const PlainSir& grid, PlainFields now, PlainFields next, int threads);

/// a += b / 2, which moves twelve bytes an element.
void plain_stream(float* a, const float* b, size_t count, int threads);

}  // namespace spreadlab::bench
