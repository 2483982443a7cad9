include("${CMAKE_CURRENT_LIST_DIR}/../test.cmake")
target_sources(${target} PRIVATE "${CMAKE_CURRENT_LIST_DIR}/../program.cpp")
# It keeps every core busy.
set_tests_properties(full_grid PROPERTIES RUN_SERIAL ON)
