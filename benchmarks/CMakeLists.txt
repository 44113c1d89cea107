find_package(benchmark REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(GSL REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET 2geom geos)

add_library(phspline_workloads OBJECT workloads.cpp)
phspline_compiler_options(phspline_workloads)
target_include_directories(phspline_workloads PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(phspline_workloads PUBLIC phspline::core)

add_executable(phspline_benchmarks main.cpp peers/cubic_spline.cpp peers/two_geom.cpp)
phspline_add_unit(phspline_benchmarks cam fitting medial offset query space)
phspline_compiler_options(phspline_benchmarks)
target_include_directories(phspline_benchmarks PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(phspline_benchmarks PRIVATE
  BOOST_ALLOW_DEPRECATED_HEADERS
  PHSPLINE_SHARED_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(phspline_benchmarks PRIVATE
  phspline::io phspline_workloads
  benchmark::benchmark Boost::headers fmt::fmt GSL::gsl PkgConfig::peers)

# The hand-written baseline gets every advantage that the compiler can give it.
set_source_files_properties(peers/cubic_spline.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")

add_executable(phspline_scaling)
phspline_add_unit(phspline_scaling scaling)
phspline_compiler_options(phspline_scaling)
target_link_libraries(phspline_scaling PRIVATE phspline::io phspline_workloads fmt::fmt)
