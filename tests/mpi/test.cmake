include("${CMAKE_CURRENT_LIST_DIR}/../cli/test.cmake")
target_sources(${target} PRIVATE "${CMAKE_CURRENT_LIST_DIR}/../cli/program.cpp")
get_target_property(libraries spreadlab LINK_LIBRARIES)
if(NOT MPI::MPI_CXX IN_LIST libraries)
  set_tests_properties(mpi PROPERTIES DISABLED ON)
endif()
# Open MPI leaks at exit, from modules that it has unloaded, so no suppression could name them.
set_tests_properties(mpi PROPERTIES ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
