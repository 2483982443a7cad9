# Only the sources that the readers need, so that the sanitisers' build stays short.
set(core "${PROJECT_SOURCE_DIR}/core")
file(GLOB sources CONFIGURE_DEPENDS "${core}/cases/*.cpp" "${core}/data/*.cpp" "${core}/forecast/*.cpp")
add_executable(fuzz-readers EXCLUDE_FROM_ALL readers.cpp ${sources} "${core}/base/suggest.cpp"
  "${core}/compute/math_kernel.cpp" "${core}/fit/curve_file.cpp" "${core}/geo/lookup.cpp")
target_include_directories(fuzz-readers PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz-readers PRIVATE spreadlab_libraries)
if(SPREADLAB_FUZZ)
  set(sanitise -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(fuzz-readers PRIVATE ${sanitise} -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS)
  target_link_options(fuzz-readers PRIVATE ${sanitise})
endif()
