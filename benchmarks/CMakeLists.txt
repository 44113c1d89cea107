find_package(benchmark REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(GSL REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET 2geom geos)

add_executable(phspline_benchmarks
  cam/motion.cpp
  fitting/fit.cpp
  fitting/interpolate.cpp
  main.cpp
  offset/offset.cpp
  peers/cubic_spline.cpp
  peers/two_geom.cpp
  query/curve_index.cpp
  query/sample.cpp
  workloads.cpp)
phspline_compiler_options(phspline_benchmarks)
target_include_directories(phspline_benchmarks PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(phspline_benchmarks PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
target_link_libraries(phspline_benchmarks PRIVATE
  phspline::cam benchmark::benchmark Boost::headers fmt::fmt GSL::gsl PkgConfig::peers)

# The hand-written baseline gets every advantage that the compiler can give it.
set_source_files_properties(peers/cubic_spline.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")

add_executable(phspline_scaling scaling/jobs.cpp scaling/main.cpp workloads.cpp)
target_include_directories(phspline_scaling PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
phspline_compiler_options(phspline_scaling)
target_link_libraries(phspline_scaling PRIVATE phspline::io fmt::fmt)
