# Minimal programs that embed Sleve. This is a project of its own, built against the installed package:
#   cmake -S demos/embed -B build/embed -DCMAKE_PREFIX_PATH=PREFIX
#   cmake --build build/embed && ctest --test-dir build/embed
cmake_minimum_required(VERSION 3.21)
project(sleve_embed LANGUAGES C CXX)

find_package(sleve REQUIRED)
enable_testing()

foreach(part IN ITEMS bullet box2d c)
  if(TARGET sleve::${part} AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part})
    add_subdirectory(${part})
  endif()
endforeach()
