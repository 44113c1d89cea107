# The dependencies of a build for another platform, from the headers that Debian has installed for
# this one. Name this file in CMAKE_PROJECT_TOP_LEVEL_INCLUDES.
#
# /usr/include also holds this platform's C library, so the compiler gets a folder of links instead.
# Highway then has the one instruction set that the compiler's flags allow. pugixml cannot be had
# from headers, so a program that is built this way must not read SVG. Nor can zlib, but MinGW has it.

function(phspline_import_headers target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "DEFINE;LINK")
  if(TARGET ${target})
    return()
  endif()
  set(folder ${CMAKE_BINARY_DIR}/headers)
  file(MAKE_DIRECTORY ${folder})
  foreach(name IN LISTS given_UNPARSED_ARGUMENTS)
    file(CREATE_LINK /usr/include/${name} ${folder}/${name} SYMBOLIC)
  endforeach()
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE ${folder})
  target_compile_definitions(${target} INTERFACE ${given_DEFINE})
  target_link_libraries(${target} INTERFACE ${given_LINK})
endfunction()

# CMake looks for any other package as usual.
macro(phspline_provide_headers method package)
  set(${package}_FOUND TRUE)
  if("${package}" STREQUAL "Boost")
    phspline_import_headers(Boost::headers boost)
  elseif("${package}" STREQUAL "CLI11")
    phspline_import_headers(CLI11::CLI11 CLI)
  elseif("${package}" STREQUAL "doctest")
    phspline_import_headers(doctest::doctest doctest)
  elseif("${package}" STREQUAL "fmt")
    phspline_import_headers(fmt::fmt fmt DEFINE FMT_HEADER_ONLY)
  elseif("${package}" STREQUAL "hwy")
    phspline_import_headers(hwy::hwy hwy DEFINE HWY_COMPILE_ONLY_STATIC)
  elseif("${package}" STREQUAL "nlohmann_json")
    phspline_import_headers(nlohmann_json::nlohmann_json nlohmann)
  elseif("${package}" STREQUAL "pugixml")
    phspline_import_headers(pugixml::pugixml pugiconfig.hpp pugixml.hpp LINK -Wl,--noinhibit-exec)
  elseif("${package}" STREQUAL "tomlplusplus")
    phspline_import_headers(tomlplusplus::tomlplusplus toml++)
  elseif("${package}" STREQUAL "ZLIB" AND MINGW)
    phspline_import_headers(ZLIB::ZLIB LINK z)
  elseif("${package}" STREQUAL "ZLIB")
    phspline_import_headers(ZLIB::ZLIB zconf.h zlib.h)
  else()
    unset(${package}_FOUND)
  endif()
endmacro()

cmake_language(SET_DEPENDENCY_PROVIDER phspline_provide_headers SUPPORTED_METHODS FIND_PACKAGE)
