include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/twophase)

configure_package_config_file(cmake/twophaseConfig.cmake.in twophaseConfig.cmake
                              INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(twophaseConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/twophase TYPE INCLUDE)
install(TARGETS twophase EXPORT twophaseTargets)
install(EXPORT twophaseTargets NAMESPACE twophase:: DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/twophaseConfig.cmake
              ${PROJECT_BINARY_DIR}/twophaseConfigVersion.cmake cmake/components.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC)
