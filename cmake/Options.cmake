# What is built. Inside another project the default is the core and sleve::io.

include(CMakeDependentOption)

option(SLEVE_BUILD_IO "Build sleve::io, which reads files (nlohmann-json, pugixml)" ON)
option(SLEVE_BUILD_CHANNEL "Build sleve::channel (COIN-OR CLP)" ${PROJECT_IS_TOP_LEVEL})
option(SLEVE_BUILD_BULLET "Build sleve::bullet (Bullet)" ${PROJECT_IS_TOP_LEVEL})
option(SLEVE_BUILD_BOX2D "Build sleve::box2d (Box2D)" ${PROJECT_IS_TOP_LEVEL})

# These read files, so they are off without sleve::io.
cmake_dependent_option(SLEVE_BUILD_C "Build sleve::c, the C API" ${PROJECT_IS_TOP_LEVEL} SLEVE_BUILD_IO OFF)
cmake_dependent_option(SLEVE_BUILD_CLI "Build the sleve command (CLI11, oneTBB)"
                       ${PROJECT_IS_TOP_LEVEL} SLEVE_BUILD_IO OFF)
cmake_dependent_option(SLEVE_BUILD_VIEWER "Build sleve-demo (GLFW, Dear ImGui, libepoxy, stb)"
                       ${PROJECT_IS_TOP_LEVEL} SLEVE_BUILD_IO OFF)
cmake_dependent_option(SLEVE_BUILD_TESTS "Build the tests (Catch2, OpenSubdiv)"
                       ${PROJECT_IS_TOP_LEVEL} SLEVE_BUILD_IO OFF)
cmake_dependent_option(SLEVE_BUILD_BENCH "Build the benchmarks (Google Benchmark and the peers)"
                       OFF "SLEVE_BUILD_IO;SLEVE_BUILD_CHANNEL;SLEVE_BUILD_BULLET" OFF)
cmake_dependent_option(SLEVE_BUILD_FUZZERS "Build the parsers' libFuzzer targets (Clang)" OFF SLEVE_BUILD_IO OFF)

option(SLEVE_INSTALL "Make the install rules" ${PROJECT_IS_TOP_LEVEL})
option(SLEVE_WERROR "Treat warnings as errors" OFF)
set(SLEVE_SANITIZE "" CACHE STRING "Sanitizers for every target, as -fsanitize takes them")

# The physics scenes serve the tests, the viewer and the benchmarks.
set(SLEVE_BUILD_SCENES OFF)
if(SLEVE_BUILD_IO AND (SLEVE_BUILD_BULLET OR SLEVE_BUILD_BOX2D)
   AND (SLEVE_BUILD_TESTS OR SLEVE_BUILD_VIEWER OR SLEVE_BUILD_BENCH))
  set(SLEVE_BUILD_SCENES ON)
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# Another project builds these sources once and does not edit them. See Unity.cmake.
if(NOT PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

# Standard C++ only, so that other compilers accept the code.
set(CMAKE_CXX_EXTENSIONS OFF)

if(SLEVE_SANITIZE)
  add_compile_options(-fsanitize=${SLEVE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SLEVE_SANITIZE})
  if(SLEVE_SANITIZE MATCHES "address")
    # UBSan's checks of every pointer are most of its cost, and AddressSanitizer watches the accesses.
    add_compile_options(-fno-sanitize=null,alignment,object-size,pointer-overflow)
  endif()
endif()
