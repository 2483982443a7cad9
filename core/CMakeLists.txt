file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(spreadlab_core STATIC ${sources})
add_library(spreadlab::core ALIAS spreadlab_core)
target_include_directories(spreadlab_core PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(spreadlab_core PUBLIC spreadlab_libraries)
target_compile_options(spreadlab_core PRIVATE ${SPREADLAB_WARNINGS})
set_source_files_properties(base/version.cpp PROPERTIES
  COMPILE_DEFINITIONS "SPREADLAB_VERSION=\"${PROJECT_VERSION}\"")

if(EMSCRIPTEN)
  # Emscripten's exceptions send every call through JavaScript; kernels never throw.
  list(FILTER sources INCLUDE REGEX "_kernel\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -fno-exceptions)
endif()
