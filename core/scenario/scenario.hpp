#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geo/map.hpp"
#include "core/measures/measure.hpp"
#include "core/scenario/parameter.hpp"

namespace spreadlab {

struct ModelSpec;

/// People who turn infected, at a position or across a region. They show in the report of `day`.
struct Seed {
  int day = 0;
  double infected = 0;
  std::optional<LatLon> position;
  std::string region;
  std::string where;  ///< For errors: "run.json: seeds[0]".
};

/// A checked scenario with every default filled in.
struct Scenario {
  std::string where;  ///< The file's name, for errors.
  const ModelSpec* model = nullptr;
  int days = 0;
  int report_every = 1;
  uint64_t seed = 1;
  Parameters parameters;
  Parameters grids;  ///< classic-grid-sir's eight inputs.
  std::vector<Seed> seeds;
  std::vector<Measure> measures;
};

}  // namespace spreadlab
