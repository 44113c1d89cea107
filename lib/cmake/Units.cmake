# How sources are found, and grouped into units for a short first build. docs/architecture.md has the
# reasons. CMake's own unity build is not used, since it cannot give one unit options of its own.

# Replaces the list `sources` by one file that includes them all, between the two texts.
function(phspline_write_unit file before after)
  list(TRANSFORM sources REPLACE ".+" "#include \"\\0\"\n")
  string(JOIN "" text "${before}" ${sources} "${after}")
  file(CONFIGURE OUTPUT ${file} CONTENT "${text}" @ONLY)
  set(sources ${file} PARENT_SCOPE)
endfunction()

# The sources at the given places, each of them a file or a folder with all that is under it.
function(phspline_find_sources result)
  set(found)
  foreach(place IN LISTS ARGN)
    if(place MATCHES "\\.cpp$")
      set(files ${CMAKE_CURRENT_SOURCE_DIR}/${place})
    else()
      file(GLOB_RECURSE files CONFIGURE_DEPENDS ${place}/*.cpp)
    endif()
    list(APPEND found ${files})
  endforeach()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# phspline_add_unit(target place... [EXCEPT place...] [COLD])
#
# Adds the sources at the places as one unit. COLD is for code that holds no inner loop: a Release
# build compiles it at -O1, in two thirds of the time. It then cannot use the precompiled header,
# from which GCC would take the settings of -O3.
#
# A file named *_windows.cpp is for Windows, and one named *_posix.cpp for all other systems. The
# first kind is compiled by itself, which keeps the macros of windows.h from the others.
function(phspline_add_unit target first_place)
  cmake_parse_arguments(PARSE_ARGV 2 given COLD "" EXCEPT)
  phspline_find_sources(sources ${first_place} ${given_UNPARSED_ARGUMENTS})
  phspline_find_sources(left_out ${given_EXCEPT})
  list(REMOVE_ITEM sources ${left_out})
  if(WIN32)
    set(for_windows ${sources})
    list(FILTER for_windows INCLUDE REGEX "_windows\\.cpp$")
    target_sources(${target} PRIVATE ${for_windows})
    list(FILTER sources EXCLUDE REGEX "_posix\\.cpp$")
  endif()
  list(FILTER sources EXCLUDE REGEX "_windows\\.cpp$")
  if(PHSPLINE_EDITED_SOURCES)
    set(edited ${sources})
    list(FILTER edited INCLUDE REGEX ${PHSPLINE_EDITED_SOURCES})
    list(REMOVE_ITEM sources ${edited})
    target_sources(${target} PRIVATE ${edited})
  endif()
  if(PHSPLINE_UNITY_BUILD AND sources)
    string(MAKE_C_IDENTIFIER ${first_place} name)
    phspline_write_unit(${CMAKE_CURRENT_BINARY_DIR}/unit_${name}.cxx "" "")
    if(given_COLD)
      set(options
        $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>
        $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=40>)
      set_source_files_properties(${sources} PROPERTIES
        COMPILE_OPTIONS "${options}"
        SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endif()
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
endfunction()

# Adds the Highway kernels in a folder. Each file includes itself once for every instruction set,
# through foreach_target.h. Their unit does that for all of them, and they then find its guard set.
function(phspline_add_kernels target folder)
  phspline_find_sources(sources ${folder})
  if(PHSPLINE_UNITY_BUILD)
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/unit_${folder}.cxx)
    set(name_unit "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${unit}\"\n")
    phspline_write_unit(${unit} "${name_unit}#include <hwy/foreach_target.h>\n" "${name_unit}")
  endif()
  target_sources(${target} PRIVATE ${sources})
  # Vectors of unknown size allow neither operators nor struct members. Each set takes seconds to
  # compile, so an x86 processor from before AVX2 gets the scalar kernels.
  set(left_out HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3|HWY_SSE4)
  string(JOIN | left_out ${left_out} ${PHSPLINE_LEFT_OUT_TARGETS})
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC takes the stack of Windows to be aligned for AVX, which it is not (GCC bug 54412).
    set_source_files_properties(${sources} PROPERTIES
      COMPILE_OPTIONS -Wa,-muse-unaligned-vector-move)
  elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Highway marks its NEON vectors as needing this, and GCC then refuses them in a std::array.
    # The kernels use none of these instructions.
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -march=armv8-a+crypto)
  endif()
  set_source_files_properties(${sources} PROPERTIES
    COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(${left_out})"
    SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Precompiles Eigen, the usual standard headers and the given ones for a target.
function(phspline_precompile target)
  if(PROJECT_IS_TOP_LEVEL)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <complex> <functional> <map> <memory> <numeric> <optional> <span> <string> <vector>
      <Eigen/Core> ${ARGN})
  endif()
endfunction()
