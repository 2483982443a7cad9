cmake_minimum_required(VERSION 3.25)
project(peak CXX)

set(SPREADLAB_GIT "" CACHE STRING "The git URL to fetch Spreadlab from; without one, it must be installed")
if(SPREADLAB_GIT)
  include(FetchContent)
  FetchContent_Declare(spreadlab GIT_REPOSITORY "${SPREADLAB_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(spreadlab)
else()
  find_package(spreadlab 0.1 REQUIRED)
endif()

add_executable(peak main.cpp)
target_link_libraries(peak PRIVATE spreadlab::core)
