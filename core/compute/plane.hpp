#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>

namespace spreadlab {

/// Floats that start at zero, aligned for the widest vectors. One holds one value for each stored cell.
class Plane {
 public:
  Plane() = default;
  explicit Plane(size_t size);

  bool empty() const { return !values_; }
  float* data() { return values_.get(); }
  const float* data() const { return values_.get(); }
  float& operator[](size_t index) { return values_.get()[index]; }
  float operator[](size_t index) const { return values_.get()[index]; }
  std::span<float> span() { return {data(), empty() ? 0 : size_}; }
  std::span<const float> span() const { return {data(), empty() ? 0 : size_}; }

 private:
  struct Free {
    void operator()(float* values) const { std::free(values); }
  };
  std::unique_ptr<float, Free> values_;
  size_t size_ = 0;
};

/// A value for each stored cell, or one for all, which costs neither memory nor bandwidth.
struct CellValues {
  float uniform = 0;
  Plane cells;

  bool varies() const { return !cells.empty(); }
  float operator[](size_t index) const { return varies() ? cells[index] : uniform; }
};

}  // namespace spreadlab
