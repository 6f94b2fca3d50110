# cmake --install, the package config for find_package(pqqa), and the .deb that cpack makes.

include(CMakePackageConfigHelpers)
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/pqqa")

set_target_properties(pqqa_tensors PROPERTIES INSTALL_RPATH "$ORIGIN")
set_target_properties(pqqa_core pqqa_tensors PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pqqa pqqa_core EXPORT pqqa_targets)
install(TARGETS pqqa_tensors LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(EXPORT pqqa_targets NAMESPACE pqqa:: FILE pqqaTargets.cmake DESTINATION "${config_folder}")
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
     optim/*.hpp core/*.hpp problems/*.hpp)
pqqa_match(headers public_headers.txt pqqa.hpp ${headers})
foreach(header ${headers})
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/pqqa/${folder}")
endforeach()
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

configure_file(cmake/pqqaConfig.cmake.in pqqaConfig.cmake @ONLY)
write_basic_package_version_file(pqqaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/pqqaConfig.cmake"
              "${PROJECT_BINARY_DIR}/pqqaConfigVersion.cmake" DESTINATION "${config_folder}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pqqa authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The solvers need only shared libraries; these are for programs that link pqqa.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libopenblas0-openmp, libtorch-dev, libfmt-dev, libhwy-dev, zlib1g-dev, libpugixml-dev, \
libopenmpi-dev")
include(CPack)
