include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/phspline)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/phspline TYPE INCLUDE)

# One export set each, so that a user of core alone needs none of the others' dependencies.
foreach(component IN ITEMS core cam io)
  if(TARGET phspline_${component})
    install(TARGETS phspline_${component} EXPORT phspline-${component})
    install(EXPORT phspline-${component} NAMESPACE phspline:: DESTINATION ${package_dir})
  endif()
endforeach()

if(TARGET phspline_program)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  if(BUILD_SHARED_LIBS)
    set(own_folder $ORIGIN)
    if(APPLE)
      set(own_folder @loader_path)
    endif()
    set_target_properties(phspline_program PROPERTIES INSTALL_RPATH ${own_folder}/${bin_to_lib})
    set_target_properties(phspline_cam phspline_io PROPERTIES INSTALL_RPATH ${own_folder})
  endif()
  install(TARGETS phspline_program)
endif()

configure_package_config_file(
  ${CMAKE_CURRENT_LIST_DIR}/phspline-config.cmake.in
  ${PROJECT_BINARY_DIR}/phspline-config.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(
  ${PROJECT_BINARY_DIR}/phspline-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/phspline-config.cmake
  ${PROJECT_BINARY_DIR}/phspline-config-version.cmake
  DESTINATION ${package_dir})

# Static libraries need their dependencies on the user's link line too.
set(pc_libs "-lphspline_cam -lphspline_core")
set(pc_requires "libhwy")
set(deb_depends "libeigen3-dev, libhwy-dev")
if(phspline_uses_tbb)
  string(APPEND pc_requires " tbb")
  string(APPEND deb_depends ", libtbb-dev")
endif()
if(TARGET phspline_io)
  string(PREPEND pc_libs "-lphspline_io ")
  if(Iconv_LIBRARY)
    string(APPEND pc_libs " -liconv")
  endif()
  string(APPEND pc_requires " fmt pugixml tomlplusplus zlib")
  string(APPEND deb_depends ", libfmt-dev, libpugixml-dev, libtomlplusplus-dev, zlib1g-dev")
endif()
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/phspline.pc.in ${PROJECT_BINARY_DIR}/phspline.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/phspline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The phspline project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS ${deb_depends})
  include(CPack)
endif()
