#include "core/base/version.hpp"

// A project that builds the library as a part of itself passes its own flags down.
#ifdef __FAST_MATH__
#error "-ffast-math and -Ofast would change Spreadlab's results; give them to your own targets only"
#endif

namespace spreadlab {

std::string_view program_version() { return SPREADLAB_VERSION; }

}  // namespace spreadlab
