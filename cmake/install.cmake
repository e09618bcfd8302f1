# Installing and packaging. Nothing that is installed knows its prefix, so the prefix can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/coppice)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(BUILD_SHARED_LIBS)
  set_target_properties(coppice_command PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
else()
  set(static_libraries " -lfmt -licuuc -licudata -lstdc++ -lm -pthread")
endif()

install(TARGETS coppice coppice_command EXPORT coppice INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/include/coppice TYPE INCLUDE)
install(EXPORT coppice NAMESPACE coppice:: FILE coppice-targets.cmake DESTINATION ${config_folder})

configure_file(cmake/coppice-config.cmake.in coppice-config.cmake @ONLY)
write_basic_package_version_file(coppice-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/coppice-config.cmake ${PROJECT_BINARY_DIR}/coppice-config-version.cmake
              cmake/add_grammar.cmake cmake/embed_grammar.cmake DESTINATION ${config_folder})

configure_file(cmake/coppice.pc.in coppice.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/coppice.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Coppice project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(NOT BUILD_SHARED_LIBS)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfmt-dev, libicu-dev")
endif()
include(CPack)
