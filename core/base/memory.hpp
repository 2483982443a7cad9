#pragma once

#include <string>

#include "core/base/error.hpp"

namespace spreadlab {

/// The most that this process can have: the least of its share of the machine's memory, of its control
/// group's limit, and its own limits. A browser tells none, so there it is infinite.
double memory_limit_bytes();

/// Says that so many processes, this one among them, divide the machine's memory evenly.
void share_memory_among(int processes);

/// The work would fit, but not beside the other work that this process has under way.
class MemoryInUse : public InputError {
 public:
  using InputError::InputError;
};

/// Sets memory aside on paper, so that work which cannot fit is refused before it allocates.
class MemoryClaim {
 public:
  MemoryClaim() = default;
  /// Throws an InputError at `where` that gives the amount, and `advice` on how to need less.
  MemoryClaim(double bytes, const std::string& where, const std::string& advice);
  ~MemoryClaim();
  MemoryClaim(MemoryClaim&& other) noexcept { *this = std::move(other); }
  MemoryClaim& operator=(MemoryClaim&& other) noexcept;

 private:
  double bytes_ = 0;
};

}  // namespace spreadlab
