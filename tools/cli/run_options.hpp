#pragma once

#include <string>
#include <vector>

#include "tools/cli/checkpoints.hpp"
#include "tools/cli/scenario_options.hpp"

namespace spreadlab::cli {

struct RunOptions {
  ScenarioOptions input;
  std::string out;
  std::vector<std::string> png_layers;
  int png_every = 30;
  std::vector<std::string> netcdf_layers;
  int netcdf_every = 7;
  int runs = 0;  ///< 0 for no ensemble.
  bool grids = false;
  bool no_regions = false;
  bool force = false;
  bool resume = false;
  Interval interval;
  bool quiet = false;
};

}  // namespace spreadlab::cli
