#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/data/date.hpp"

namespace spreadlab::fit {

using Files = std::vector<std::pair<std::string, std::string>>;

using Columns = std::vector<std::pair<std::string, std::vector<double>>>;

/// The map of a scenario that brings its own, as JSON.
inline constexpr std::string_view kOwnMap = R"({"regions": "region.csv", "adjacency": "edges.csv"})";

/// CSV with the column region, and then these.
std::string table_by_region(const std::vector<std::string>& regions, const Columns& columns);

/// A well-mixed SIR model, which is network-sir on one region.
struct SingleRegion {
  std::string title;
  std::string description;
  std::optional<Date> start;
  int days = 0;
  double population = 0;
  double infected = 0;
  double removed = 0;
  double beta_per_day = 0;
  double gamma_per_day = 0;
  int steps_per_day = 1;
};

Files scenario_files(const SingleRegion& model);

/// A scenario whose parameters are numbers, or columns of one table by region.
struct TableScenario {
  std::string model;
  std::string title;
  std::string description;
  std::string map;  ///< As JSON.
  std::optional<Date> start;
  int days = 0;
  std::vector<std::pair<std::string, std::string>> settings;  ///< Keys, and their values as JSON.
  std::vector<std::string> regions;
  Columns columns;
};

/// scenario.json, and start.csv if it has columns.
Files scenario_files(const TableScenario& scenario);

}  // namespace spreadlab::fit
