cmake_minimum_required(VERSION 3.25)
project(phspline
  VERSION 0.2.0
  DESCRIPTION "Pythagorean-hodograph splines, with exact lengths and offsets"
  LANGUAGES CXX)

option(PHSPLINE_BUILD_IO "Build phspline::io, the file formats" ON)
option(PHSPLINE_BUILD_APPS "Build the program and the examples" ${PROJECT_IS_TOP_LEVEL})
option(PHSPLINE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PHSPLINE_BUILD_BENCHMARKS "Build the benchmarks, which need their peers" OFF)
option(PHSPLINE_BUILD_PYTHON "Build the Python package, which needs pybind11" OFF)
option(PHSPLINE_BUILD_FUZZER "Build the libFuzzer program among the tests, with Clang" OFF)
option(PHSPLINE_LONG_TESTS "Run the tests that take minutes too" OFF)
option(PHSPLINE_UNITY_BUILD "Compile many files as one unit, for a short first build" ON)
option(PHSPLINE_WITH_TBB "Use oneTBB for threads, if it is there" ON)
option(PHSPLINE_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(PHSPLINE_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
set(PHSPLINE_EDITED_SOURCES "" CACHE STRING "A regular expression for files to keep out of the units")
set(PHSPLINE_LEFT_OUT_TARGETS "" CACHE STRING "Instruction sets to get no kernels, such as HWY_AVX3")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

if((PHSPLINE_BUILD_APPS OR PHSPLINE_BUILD_TESTS OR PHSPLINE_BUILD_PYTHON) AND NOT PHSPLINE_BUILD_IO)
  message(FATAL_ERROR "The program, the tests and the Python package need PHSPLINE_BUILD_IO")
endif()

include(GNUInstallDirs)
include(lib/cmake/CompilerOptions.cmake)
include(lib/cmake/Units.cmake)

# Ninja starts units in this order. The program's can compile while the libraries wait for their
# precompiled header, and would otherwise be left to run alone at the end.
if(PHSPLINE_BUILD_APPS)
  add_subdirectory(apps)
endif()
add_subdirectory(lib)
if(PHSPLINE_BUILD_PYTHON)
  add_subdirectory(lib/python)
endif()
if(PHSPLINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PHSPLINE_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(PHSPLINE_INSTALL)
  include(lib/cmake/Install.cmake)
endif()
