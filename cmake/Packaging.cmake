# `cpack` in the build folder writes a tarball, and a .deb where Debian's tools are present.

set(CPACK_GENERATOR TGZ)
find_program(SLEVE_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(SLEVE_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VENDOR "The Sleve project")
set(CPACK_PACKAGE_CONTACT "The Sleve project")
set(CPACK_PACKAGE_DESCRIPTION
    "Distance, collision, contacts, sweeps and rays on Bezier, B-spline, NURBS\nand Catmull-Clark geometry, with answers that bracket the truth.")
set(CPACK_PACKAGE_FILE_NAME sleve-${sleve_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${sleve_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_SOURCE_IGNORE_FILES /build/ /\\.git/)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries are static, so their users link the dependencies too.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libglm-dev, libhwy-dev")
if(SLEVE_BUILD_IO)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libpugixml-dev")
endif()
if(SLEVE_BUILD_VIEWER)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pkg-config, coinor-libclp-dev, libbullet-dev, libbox2d-dev")

include(CPack)
