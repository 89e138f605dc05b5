# Only an optimised library is proof against this host: see sleve_keep_ieee.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  sleve_add_test(package SOURCES float_modes.cpp LIBRARIES sleve::io)
  # Unoptimised, this host offers the linker its own copy of every inline function that it uses.
  target_compile_options(test_package PRIVATE -O0 -ffast-math)
  target_link_options(test_package PRIVATE -ffast-math)
endif()
