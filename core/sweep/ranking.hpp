#pragma once

#include <span>
#include <vector>

namespace spreadlab {

struct Tradeoff {
  double infections = 0;
  double restricted_person_days = 0;
};

struct Standing {
  size_t index = 0;  ///< Into the tradeoffs.
  /// 1 if no other is at least as good on both counts and better on one; 2 if only those of front 1 are; and
  /// so on.
  int front = 1;
};

/// Best first: by front, and then by infections. No rate of exchange between the two counts is assumed.
std::vector<Standing> rank_tradeoffs(std::span<const Tradeoff> tradeoffs);

}  // namespace spreadlab
