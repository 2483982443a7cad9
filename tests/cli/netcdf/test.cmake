include("${CMAKE_CURRENT_LIST_DIR}/../test.cmake")
target_sources(${target} PRIVATE "${CMAKE_CURRENT_LIST_DIR}/../program.cpp")
add_dependencies(${target} maps spreadlab-mapmaker)
