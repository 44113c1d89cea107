# Eigen 5 refuses a request for 3.4, and 3.4.0 refuses one for a range that reaches 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, not ${Eigen3_VERSION}")
endif()
set(phspline_eigen_version ${Eigen3_VERSION_MAJOR}.${Eigen3_VERSION_MINOR} PARENT_SCOPE)
find_package(hwy 1.0.3 REQUIRED)

# The libraries share one precompiled header, so they must share the options that it depends on.
function(phspline_library_options target)
  phspline_compiler_options(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Without this, position-independent code cannot inline its own public functions.
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    target_compile_options(${target} PRIVATE
      $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)
  endif()
  # GCC stops inlining once a unit has grown by 40%, which a unit of many files reaches before even
  # its smallest functions are inlined. Some queries then take twice the time.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)
  target_include_directories(${target}
    PUBLIC
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

# It has a target of its own, since it may not be made with a macro that one of its users lacks.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  file(CONFIGURE OUTPUT empty.cxx CONTENT "")
  add_library(phspline_precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cxx)
  phspline_library_options(phspline_precompiled)
  phspline_precompile(phspline_precompiled <phspline/curve/contour.hpp> <phspline/warning.hpp>)
  target_link_libraries(phspline_precompiled PRIVATE Eigen3::Eigen)
endif()

function(phspline_library name)
  add_library(phspline_${name})
  add_library(phspline::${name} ALIAS phspline_${name})
  phspline_library_options(phspline_${name})
  set_target_properties(phspline_${name} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR})
  if(TARGET phspline_precompiled)
    target_precompile_headers(phspline_${name} REUSE_FROM phspline_precompiled)
  endif()
endfunction()

# Ninja starts the units in the order of this file. The longest come first, so that no core is left
# waiting for one of them at the end.

if(PHSPLINE_BUILD_IO)
  find_package(fmt 9 REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)
  find_package(pugixml 1.11 REQUIRED)
  find_package(tomlplusplus 3.3 REQUIRED)
  find_package(ZLIB REQUIRED)

  phspline_library(io)
  # These read large files line by line, and take 30% longer at -O1.
  set(hot_readers io/text io/point_list.cpp io/dxf/records.cpp)
  phspline_add_unit(phspline_io io EXCEPT ${hot_readers} COLD)
  phspline_add_unit(phspline_io ${hot_readers})
  target_link_libraries(phspline_io
    PUBLIC phspline::cam
    PRIVATE fmt::fmt pugixml::pugixml tomlplusplus::tomlplusplus ZLIB::ZLIB
      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  # Windows has its own tables of code pages.
  if(NOT WIN32)
    find_package(Iconv REQUIRED)
    target_link_libraries(phspline_io PRIVATE Iconv::Iconv)
  endif()
endif()

phspline_library(cam)
phspline_add_unit(phspline_cam cam EXCEPT cam/motion COLD)
phspline_add_unit(phspline_cam cam/motion)
target_link_libraries(phspline_cam PUBLIC phspline::core)

phspline_library(core)
phspline_add_unit(phspline_core fitting/approximate)
phspline_add_unit(phspline_core region offset)
phspline_add_unit(phspline_core curve query)
phspline_add_unit(phspline_core fitting/interpolate)
phspline_add_unit(phspline_core fitting EXCEPT fitting/approximate fitting/interpolate)
phspline_add_unit(phspline_core space)
phspline_add_unit(phspline_core medial)
phspline_add_kernels(phspline_core simd)
target_sources(phspline_core PRIVATE runtime.cpp threads.cpp warning_list.cpp)
target_compile_definitions(phspline_core PRIVATE PHSPLINE_VERSION="${PROJECT_VERSION}")
target_link_libraries(phspline_core PUBLIC Eigen3::Eigen PRIVATE hwy::hwy)

if(PHSPLINE_WITH_TBB)
  find_package(TBB 2021 QUIET)
endif()
if(PHSPLINE_WITH_TBB AND TBB_FOUND)
  target_link_libraries(phspline_core PRIVATE TBB::tbb)
  target_compile_definitions(phspline_core PRIVATE PHSPLINE_WITH_TBB)
  set(phspline_uses_tbb TRUE PARENT_SCOPE)
endif()
