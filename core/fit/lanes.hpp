#pragma once

#include <cstddef>

namespace spreadlab::fit {

/// Four doubles that are worked on at once, each to the same bits as alone.
struct alignas(32) Lanes {
  static constexpr size_t kCount = 4;
  using Vector = double __attribute__((vector_size(kCount * sizeof(double))));

  Vector values = {};

  Lanes& operator+=(const Lanes& other) {
    values += other.values;
    return *this;
  }
  friend Lanes operator+(const Lanes& a, const Lanes& b) { return {a.values + b.values}; }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return {a.values - b.values}; }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return {a.values * b.values}; }
  friend Lanes operator*(const Lanes& a, double b) { return {a.values * b}; }
  friend Lanes operator*(double a, const Lanes& b) { return {a * b.values}; }
  friend Lanes min(const Lanes& a, const Lanes& b) { return {b.values < a.values ? b.values : a.values}; }
  friend Lanes max(const Lanes& a, const Lanes& b) { return {a.values < b.values ? b.values : a.values}; }
};

}  // namespace spreadlab::fit
