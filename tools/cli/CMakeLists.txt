find_package(CLI11 REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_library(NETCDF_LIBRARY netcdf REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)
find_file(LEGEND_FONT Inter-Medium.otf PATHS /usr/share/fonts/opentype/inter REQUIRED)

# The program finds these in ../share/spreadlab, in the build folder as when installed.
set(share "${PROJECT_BINARY_DIR}/share/spreadlab")
configure_file("${LEGEND_FONT}" "${share}/fonts/Inter-Medium.otf" COPYONLY)
file(GLOB scenarios CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/assets/scenarios/*")
file(REMOVE_RECURSE "${share}/scenarios")
foreach(scenario IN LISTS scenarios)
  cmake_path(GET scenario FILENAME name)
  configure_file("${scenario}" "${share}/scenarios/${name}" COPYONLY)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spreadlab ${sources})
target_link_libraries(spreadlab PRIVATE spreadlab::core CLI11::CLI11 "${STB_LIBRARY}")
target_link_libraries(spreadlab PRIVATE "${NETCDF_LIBRARY}" hdf5::hdf5 "${DEFLATE_LIBRARY}")
target_compile_options(spreadlab PRIVATE ${SPREADLAB_WARNINGS})
# Optimising the flag parser would triple its compile time and gain nothing.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0)
