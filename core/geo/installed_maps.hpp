#pragma once

namespace spreadlab {

/// Names a folder for shipped_map_folder() to try. The text must outlive every use of the library.
bool note_installed_maps(const char* folder) noexcept;

// find_package(spreadlab) defines this from where it found the library, so an installation can be moved.
#ifdef SPREADLAB_INSTALLED_MAPS
inline const bool kInstalledMapsNoted = note_installed_maps(SPREADLAB_INSTALLED_MAPS);
#endif

}  // namespace spreadlab
