cmake_minimum_required(VERSION 3.21)
project(sleve VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Certified collision detection on curved geometry")

include(GNUInstallDirs)
include(cmake/Targets.cmake)

option(SLEVE_WERROR "Treat warnings as errors" OFF)
option(SLEVE_BUILD_TESTS "Build the tests (Catch2, OpenSubdiv)" ${PROJECT_IS_TOP_LEVEL})

find_package(glm REQUIRED)
find_package(hwy REQUIRED)

# The core is one library; each of its folders adds its sources.
sleve_add_library(sleve)
target_link_libraries(sleve PUBLIC glm::glm PRIVATE hwy::hwy)
add_subdirectory(enclosure)
add_subdirectory(bvh)
add_subdirectory(engine)

if(SLEVE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
