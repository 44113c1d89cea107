find_package(doctest 2.4 REQUIRED)
find_package(hwy REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# The exit status of a test in which nothing failed, but not everything could be checked.
set(skipped 77)

function(phspline_test_options target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Optimising assertions further takes longer than running them.
  target_compile_options(${target} PRIVATE -Wall -Wextra -O1)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE
    BOOST_ALLOW_DEPRECATED_HEADERS
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    PHSPLINE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
endfunction()

# Makes a test of the cases in some files. Any further arguments are for doctest.
function(phspline_unit_test name program files)
  add_test(NAME ${name} COMMAND ${program} --source-file=${files} ${ARGN})
  set_tests_properties(${name} PROPERTIES
    FAIL_REGULAR_EXPRESSION "test cases: +0 \\|"
    SKIP_RETURN_CODE ${skipped}
    ENVIRONMENT $<$<BOOL:${PHSPLINE_LONG_TESTS}>:PHSPLINE_LONG_TESTS=1>)
endfunction()

# These take from half a minute to several. They start first, or else ctest lists them as disabled.
function(phspline_long_tests)
  set_tests_properties(${ARGN} PROPERTIES COST 1000 DISABLED $<NOT:$<BOOL:${PHSPLINE_LONG_TESTS}>>)
endfunction()

# Makes each tests/<folder>/test_<name>.py the test <folder>.<name>.
function(phspline_script_tests folder)
  set(environment
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support
    PHSPLINE_BUILD=${PROJECT_BINARY_DIR}
    PHSPLINE_EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}
    CXX=${CMAKE_CXX_COMPILER})
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM stem)
    string(REGEX REPLACE "^test_" "${folder}." name ${stem})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${name} PROPERTIES
      LABELS ${folder}
      SKIP_RETURN_CODE ${skipped}
      TIMEOUT 1500
      ENVIRONMENT "${environment}")
  endforeach()
endfunction()

add_library(phspline_test_main OBJECT support/main.cpp)
phspline_test_options(phspline_test_main)
target_link_libraries(phspline_test_main PUBLIC doctest::doctest)

# The tests of the core come first, since a build for another platform has no others.
add_executable(phspline_tests eigen.cpp)
phspline_add_unit(phspline_tests fitting)
phspline_add_unit(phspline_tests curve query simd)
phspline_add_unit(phspline_tests region offset)
phspline_add_unit(phspline_tests space medial)
phspline_add_unit(phspline_tests support EXCEPT support/main.cpp)
phspline_test_options(phspline_tests)
# For the few parts that have no public face of their own, such as the denoiser in space.
target_include_directories(phspline_tests PRIVATE ${PROJECT_SOURCE_DIR}/lib)
phspline_precompile(phspline_tests <random> <sstream> <doctest/doctest.h> <phspline/phspline.hpp>)
target_link_libraries(phspline_tests PRIVATE phspline::cam phspline_test_main hwy::hwy)

foreach(folder IN ITEMS fitting curve query simd region offset space medial)
  phspline_unit_test(${folder} phspline_tests *tests/${folder}/* --source-file-exclude=*/denoise/*)
endforeach()
phspline_unit_test(fitting.denoise phspline_tests *tests/*/denoise/*)
phspline_unit_test(adaptors phspline_tests *tests/boost_geometry.cpp,*tests/eigen.cpp)

if(CMAKE_CROSSCOMPILING)
  target_compile_definitions(phspline_tests PRIVATE PHSPLINE_TEST_WITHOUT_GEOS)
  if(WIN32 AND PHSPLINE_BUILD_APPS)
    phspline_script_tests(windows)
  endif()
  return()
endif()

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
pkg_check_modules(geos REQUIRED IMPORTED_TARGET geos)

# The fuzzer uses these too.
add_library(phspline_fuzz_targets OBJECT)
phspline_add_unit(phspline_fuzz_targets fuzz EXCEPT fuzz/main.cpp fuzz/replay.cpp)
phspline_test_options(phspline_fuzz_targets)
target_link_libraries(phspline_fuzz_targets PUBLIC phspline::io)

target_sources(phspline_tests PRIVATE boost_geometry.cpp fuzz/replay.cpp)
phspline_add_unit(phspline_tests io)
phspline_add_unit(phspline_tests cam)
phspline_add_unit(phspline_tests compat)
target_link_libraries(phspline_tests PRIVATE phspline_fuzz_targets Boost::headers PkgConfig::geos)

foreach(folder IN ITEMS io cam compat fuzz)
  phspline_unit_test(${folder} phspline_tests *tests/${folder}/* --source-file-exclude=*/real_drawings.cpp)
endforeach()
phspline_unit_test(cam.real_drawings phspline_tests *tests/*/real_drawings.cpp)
phspline_long_tests(cam.real_drawings)

# A program of its own, so that ThreadSanitizer needs only the core to be built.
add_executable(phspline_thread_tests support/shapes.cpp)
phspline_add_unit(phspline_thread_tests threads)
phspline_test_options(phspline_thread_tests)
target_link_libraries(phspline_thread_tests PRIVATE phspline::core phspline_test_main)
phspline_unit_test(threads phspline_thread_tests *tests/threads/*)

if(PHSPLINE_BUILD_FUZZER)
  add_executable(phspline_fuzzer fuzz/main.cpp)
  phspline_test_options(phspline_fuzzer)
  target_link_libraries(phspline_fuzzer PRIVATE phspline_fuzz_targets)
  target_link_options(phspline_fuzzer PRIVATE -fsanitize=fuzzer)
endif()

phspline_script_tests(structure)

if(PHSPLINE_BUILD_APPS)
  phspline_script_tests(cli)
  phspline_script_tests(compat)
  phspline_long_tests(cli.real_files cli.real_offsets cli.real_programs)
  if(PHSPLINE_BUILD_PYTHON)
    set(pytest Python3::Interpreter -B -m pytest -ra ${CMAKE_CURRENT_SOURCE_DIR}/python)
    add_test(NAME python COMMAND ${pytest} -k "not scoreboard")
    add_test(NAME python.scoreboard COMMAND ${pytest} -k scoreboard)
    phspline_long_tests(python.scoreboard)
    set(search_path ${CMAKE_CURRENT_SOURCE_DIR}/support:${PROJECT_BINARY_DIR}/python)
    set_tests_properties(python python.scoreboard PROPERTIES
      SKIP_RETURN_CODE ${skipped}
      TIMEOUT 1500
      ENVIRONMENT "PYTHONPATH=${search_path};PHSPLINE_BUILD=${PROJECT_BINARY_DIR}")
  endif()
  if(PHSPLINE_INSTALL)
    phspline_script_tests(package)
    phspline_long_tests(package.fetched)
  endif()
endif()
