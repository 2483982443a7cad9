find_package(OpenMP REQUIRED)

# The baselines get the best that a compiler can do for this very machine, so they are never installed.
add_library(plain_loops STATIC plain_loops.cpp plain_stochastic.cpp)
target_include_directories(plain_loops PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_options(plain_loops PRIVATE ${SPREADLAB_WARNINGS} -O3 -march=native -ffp-contract=fast)
target_link_libraries(plain_loops PRIVATE OpenMP::OpenMP_CXX spreadlab::core)

file(GLOB suites CONFIGURE_DEPENDS *_suite.cpp)
add_executable(spreadlab-bench main.cpp bench.cpp process.cpp roofline.cpp ${suites})
target_compile_options(spreadlab-bench PRIVATE ${SPREADLAB_WARNINGS})
target_link_libraries(spreadlab-bench PRIVATE spreadlab::core plain_loops)

# tools/bench/run installs Halide and builds this contestant.
find_path(HALIDE_INCLUDE Halide.h PATH_SUFFIXES halide14)
find_library(HALIDE_LIBRARY NAMES Halide14 Halide)
if(HALIDE_INCLUDE AND HALIDE_LIBRARY)
  add_executable(spreadlab-bench-halide EXCLUDE_FROM_ALL halide_main.cpp)
  target_include_directories(spreadlab-bench-halide SYSTEM PRIVATE "${HALIDE_INCLUDE}")
  target_link_libraries(spreadlab-bench-halide PRIVATE spreadlab::core plain_loops "${HALIDE_LIBRARY}")
endif()
