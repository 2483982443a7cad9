file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spreadlab_core STATIC ${sources})
add_library(spreadlab::core ALIAS spreadlab_core)
target_include_directories(spreadlab_core PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:include/spreadlab>")
target_link_libraries(spreadlab_core PUBLIC spreadlab_libraries)
target_compile_options(spreadlab_core PRIVATE ${SPREADLAB_WARNINGS})
# The headers hold arithmetic too, so their users must round as the library does.
target_compile_features(spreadlab_core PUBLIC cxx_std_20)
target_compile_options(spreadlab_core INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>")
# Inside a project that names no build type, the kernels would otherwise not be optimised at all.
target_compile_options(spreadlab_core PRIVATE "$<$<CONFIG:>:-O2>")
set_source_files_properties(base/version.cpp PROPERTIES
  COMPILE_DEFINITIONS "SPREADLAB_VERSION=\"${PROJECT_VERSION}\"")

if(EMSCRIPTEN)
  # Emscripten's exceptions send every call through JavaScript; kernels never throw.
  list(FILTER sources INCLUDE REGEX "_kernel\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -fno-exceptions)
endif()
