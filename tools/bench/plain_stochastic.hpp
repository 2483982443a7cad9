#pragma once

#include <array>
#include <random>
#include <vector>

#include "core/models/stochastic_sei2hrd/disease.hpp"
#include "core/models/stochastic_sei2hrd/dispersal.hpp"

namespace spreadlab::bench {

/// stochastic-sei2hrd as one would write it first: an OpenMP loop that draws from std::binomial_distribution
/// in every cell. It is spared the sea, measures and county sums, and it borrows Spreadlab's landing of
/// virus.
struct PlainStochastic {
  struct Cell {
    bool land = false;
    std::array<int, sei2hrd::kClasses> people{};
    int virus = 0;
  };

  const sei2hrd::Disease& disease;
  const sei2hrd::Dispersal& dispersal;
  std::vector<Cell> cells;

  /// Returns the new infections.
  int64_t step(int threads);
};

}  // namespace spreadlab::bench
