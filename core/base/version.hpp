#pragma once

#include <string_view>

namespace spreadlab {

std::string_view program_version();

}  // namespace spreadlab
