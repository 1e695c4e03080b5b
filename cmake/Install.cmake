# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cad2bem)
set(generated ${PROJECT_BINARY_DIR}/generated)

install(TARGETS cad2bem)
install(TARGETS cad2bem_shared EXPORT cad2bemShared)
install(TARGETS cad2bem_static EXPORT cad2bemStatic)
install(DIRECTORY include/cad2bem TYPE INCLUDE)

install(EXPORT cad2bemShared NAMESPACE cad2bem:: DESTINATION ${package_dir})
install(EXPORT cad2bemStatic NAMESPACE cad2bem:: DESTINATION ${package_dir})
write_basic_package_version_file(${generated}/cad2bemConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/cad2bemConfig.cmake ${generated}/cad2bemConfigVersion.cmake DESTINATION ${package_dir})

# Its paths are relative, so the prefix may be chosen at the time of installing.
file(RELATIVE_PATH includes_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/cad2bem.pc.in ${generated}/cad2bem.pc @ONLY)
install(FILES ${generated}/cad2bem.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET cad2bem POST_BUILD COMMAND cad2bem --manual > ${generated}/cad2bem.1
                     BYPRODUCTS ${generated}/cad2bem.1)
  install(FILES ${generated}/cad2bem.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES src/cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME cad2bem)
install(FILES formats/xml/cad2bem.xsd DESTINATION ${CMAKE_INSTALL_DATADIR}/cad2bem)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs samples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cad2bem maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Sews the trimmed faces of IGES, STEP and XML models into watertight, conforming,
outward patches or meshes. This package has the command, the library and its headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS zlib1g-dev)
include(CPack)
