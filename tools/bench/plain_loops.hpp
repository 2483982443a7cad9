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

/// grid-sir as its equations are written, with every rate per cell and per step, and D over dx^2.
struct PlainSir {
  int width;
  int height;
  const float *people, *beta, *gamma, *d_s, *d_i, *d_r;
};
void plain_step(const PlainSir& grid, PlainFields now, PlainFields next, int threads);

/// The same, cut down to one beta, one gamma and one D, with k dt / dx^2 worked out for each face beforehand.
struct TrimmedSir {
  int width;
  int height;
  float beta;
  float gamma;
  const float *inverse_people, *east_face, *south_face;
  static constexpr std::nullptr_t d_s{}, d_i{}, d_r{};
};
void plain_step(const TrimmedSir& grid, PlainFields now, PlainFields next, int threads);

/// a += b / 2, which moves twelve bytes an element.
void plain_stream(float* a, const float* b, size_t count, int threads);

}  // namespace spreadlab::bench
