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
install(DIRECTORY cmake/compiled DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC)

file(RELATIVE_PATH pkgconfig_to_headers
     ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pkgconfig_flags -std=c++20)
if(NOT TWOPHASE_WITH_XSIMD)
  string(APPEND pkgconfig_flags " -DTWOPHASE_NO_SIMD")
endif()
configure_file(cmake/twophase.pc.in twophase.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/twophase.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

# They lie as in the repository, so that the links between them hold.
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/twophase)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/twophase
        PATTERN CMakeLists.txt EXCLUDE PATTERN results EXCLUDE)

# The headers can be installed with no build.
if((TWOPHASE_BUILD_EXAMPLES OR TWOPHASE_BUILD_TESTS) AND TARGET pipeline)
  install(PROGRAMS $<TARGET_FILE:pipeline> TYPE BIN OPTIONAL
          RENAME twophase-pipeline${CMAKE_EXECUTABLE_SUFFIX})
  install(CODE [[
    if(NOT EXISTS "$<TARGET_FILE:pipeline>")
      message(WARNING "twophase: the target pipeline is not built, so twophase-pipeline is left out")
    endif()]])
  set(installs_program TRUE)
endif()
