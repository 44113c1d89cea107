find_package(doctest 2.4 REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(hwy REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
pkg_check_modules(geos REQUIRED IMPORTED_TARGET geos)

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

# Two programs use each of these.
add_library(phspline_test_main OBJECT support/main.cpp)
phspline_test_options(phspline_test_main)
target_link_libraries(phspline_test_main PUBLIC doctest::doctest)

add_library(phspline_fuzz_targets OBJECT)
phspline_add_unit(phspline_fuzz_targets fuzz EXCEPT fuzz/main.cpp fuzz/replay.cpp)
phspline_test_options(phspline_fuzz_targets)
target_link_libraries(phspline_fuzz_targets PUBLIC phspline::io)

add_executable(phspline_tests boost_geometry.cpp eigen.cpp fuzz/replay.cpp)
phspline_add_unit(phspline_tests fitting)
phspline_add_unit(phspline_tests io)
phspline_add_unit(phspline_tests cam)
phspline_add_unit(phspline_tests curve query simd)
phspline_add_unit(phspline_tests region offset)
phspline_add_unit(phspline_tests space)
phspline_add_unit(phspline_tests compat)
phspline_add_unit(phspline_tests support EXCEPT support/main.cpp)
phspline_test_options(phspline_tests)
# For the few parts that have no public face of their own, such as the denoiser in space.
target_include_directories(phspline_tests PRIVATE ${PROJECT_SOURCE_DIR}/lib)
phspline_precompile(phspline_tests <random> <sstream> <doctest/doctest.h> <phspline/phspline.hpp>)
target_link_libraries(phspline_tests PRIVATE
  phspline_test_main phspline_fuzz_targets Boost::headers PkgConfig::geos hwy::hwy)

foreach(folder IN ITEMS fitting io cam curve query simd region offset space compat fuzz)
  add_test(NAME ${folder} COMMAND phspline_tests --source-file=*tests/${folder}/*)
endforeach()
add_test(NAME adaptors
  COMMAND phspline_tests --source-file=*tests/boost_geometry.cpp,*tests/eigen.cpp)

# A program of its own, so that ThreadSanitizer needs only the core to be built.
add_executable(phspline_thread_tests support/shapes.cpp)
phspline_add_unit(phspline_thread_tests threads)
phspline_test_options(phspline_thread_tests)
target_link_libraries(phspline_thread_tests PRIVATE phspline::core phspline_test_main)
add_test(NAME threads COMMAND phspline_thread_tests)

get_property(unit_tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${unit_tests} PROPERTIES
  FAIL_REGULAR_EXPRESSION "test cases: +0 \\|"
  SKIP_RETURN_CODE ${skipped})

if(PHSPLINE_BUILD_FUZZER)
  add_executable(phspline_fuzzer fuzz/main.cpp)
  phspline_test_options(phspline_fuzzer)
  target_link_libraries(phspline_fuzzer PRIVATE phspline_fuzz_targets)
  target_link_options(phspline_fuzzer PRIVATE -fsanitize=fuzzer)
endif()

# Makes each tests/<folder>/test_<name>.py the test <folder>.<name>.
function(phspline_script_tests folder)
  set(environment
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support
    PHSPLINE_BUILD=${PROJECT_BINARY_DIR}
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

phspline_script_tests(structure)

if(PHSPLINE_BUILD_APPS)
  phspline_script_tests(cli)
  phspline_script_tests(compat)
  # The longest tests start first.
  set_tests_properties(cli.real_offsets PROPERTIES COST 900)
  if(PHSPLINE_BUILD_PYTHON)
    add_test(NAME python COMMAND Python3::Interpreter -B -m pytest -ra ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set(search_path ${CMAKE_CURRENT_SOURCE_DIR}/support:${PROJECT_BINARY_DIR}/python)
    set_tests_properties(python PROPERTIES
      SKIP_RETURN_CODE ${skipped}
      TIMEOUT 1500
      ENVIRONMENT "PYTHONPATH=${search_path};PHSPLINE_BUILD=${PROJECT_BINARY_DIR}")
  endif()
  if(PHSPLINE_INSTALL)
    phspline_script_tests(package)
    set_tests_properties(package.consumers PROPERTIES COST 1000)
  endif()
endif()
