#pragma once

#include <span>
#include <string>
#include <string_view>

namespace spreadlab {

/// `; did you mean "gamma"?` for the nearest of `known`, or nothing if there are none.
std::string did_you_mean(std::string_view given, std::span<const std::string> known);

}  // namespace spreadlab
