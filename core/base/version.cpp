#include "core/base/version.hpp"

namespace spreadlab {

std::string_view program_version() { return SPREADLAB_VERSION; }

}  // namespace spreadlab
