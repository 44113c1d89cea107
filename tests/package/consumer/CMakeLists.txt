cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(PHSPLINE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(phspline GIT_REPOSITORY ${PHSPLINE_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(phspline)
else()
  find_package(phspline 0.1 REQUIRED COMPONENTS core)
endif()

add_executable(core_only core_only.cpp)
target_link_libraries(core_only PRIVATE phspline::core)

if(TARGET phspline::io)
  add_executable(lap_length lap_length.cpp)
  target_link_libraries(lap_length PRIVATE phspline::io)
endif()
