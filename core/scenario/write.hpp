#pragma once

#include <filesystem>
#include <string>

#include "core/scenario/scenario.hpp"

namespace spreadlab {

/// The scenario with every default filled in and dates as day numbers; it reads back as the same run.
/// Paths are absolute, or relative to `folder` if one is given.
std::string scenario_json(const Scenario& scenario, const std::filesystem::path& folder = {});

}  // namespace spreadlab
