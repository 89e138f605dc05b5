cmake_minimum_required(VERSION 3.21)
project(sleve VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Certified collision detection on curved geometry")

include(GNUInstallDirs)
include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# The core is one library; each of its folders adds its sources.
sleve_add_library(sleve)
sleve_link_dependencies(sleve PUBLIC glm)
sleve_link_dependencies(sleve PRIVATE hwy)
add_subdirectory(enclosure)
add_subdirectory(bvh)
add_subdirectory(engine)
add_subdirectory(engine/hosts/common)

sleve_add_part(engine/io IF SLEVE_BUILD_IO)
sleve_add_part(engine/channel IF SLEVE_BUILD_CHANNEL)
sleve_add_part(engine/hosts/c IF SLEVE_BUILD_C)
sleve_add_part(engine/hosts/bullet IF SLEVE_BUILD_BULLET)
sleve_add_part(engine/hosts/box2d IF SLEVE_BUILD_BOX2D)
sleve_add_part(demos/cli IF SLEVE_BUILD_CLI)
sleve_add_part(demos/figures IF SLEVE_BUILD_CLI)
sleve_add_part(demos/scenes IF SLEVE_BUILD_SCENES)
sleve_add_part(render IF SLEVE_BUILD_VIEWER)
sleve_add_part(demos/viewer IF SLEVE_BUILD_VIEWER)

if(SLEVE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
sleve_add_part(bench IF SLEVE_BUILD_BENCH)
sleve_add_part(tests/io/fuzz IF SLEVE_BUILD_FUZZERS)

include(cmake/Unity.cmake)

if(SLEVE_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Packaging.cmake)
  endif()
endif()
