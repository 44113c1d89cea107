find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)

add_executable(phspline_program)
phspline_add_unit(phspline_program phspline COLD)
set_target_properties(phspline_program PROPERTIES OUTPUT_NAME phspline)
phspline_compiler_options(phspline_program)
if(NOT PHSPLINE_UNITY_BUILD)
  phspline_precompile(phspline_program <filesystem> <fmt/format.h>)
endif()
target_link_libraries(phspline_program PRIVATE phspline::io CLI11::CLI11 fmt::fmt Threads::Threads)
if(WIN32)
  # Drawings nest deeply, so the stack gets the 8 MB that it has elsewhere.
  target_link_options(phspline_program PRIVATE
    "$<IF:$<BOOL:${MSVC}>,LINKER:/STACK:8388608,LINKER:--stack=8388608>")
  target_link_libraries(phspline_program PRIVATE shell32)
endif()

file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
find_package(Boost 1.74 QUIET CONFIG)
if(NOT Boost_FOUND)
  list(FILTER examples EXCLUDE REGEX "/boost_[^/]*$")
endif()
foreach(source IN LISTS examples)
  cmake_path(GET source STEM example)
  add_executable(example_${example} ${source})
  phspline_compiler_options(example_${example})
  target_link_libraries(example_${example} PRIVATE phspline::io)
endforeach()

if(Boost_FOUND)
  target_link_libraries(example_boost_ring PRIVATE Boost::headers)
endif()

if(PHSPLINE_INSTALL AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET phspline_program POST_BUILD
    COMMAND phspline_program --manual > phspline.1
    COMMAND phspline_program --completion > phspline.bash
    BYPRODUCTS phspline.1 phspline.bash)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/phspline.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/phspline.bash RENAME phspline
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
