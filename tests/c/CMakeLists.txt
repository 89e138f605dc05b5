if(NOT TARGET sleve::c)
  return()
endif()

sleve_add_program(test_c main.c intersections_test.c queries_test.c shapes_test.c)
target_link_libraries(test_c PRIVATE sleve::c $<$<NOT:$<PLATFORM_ID:Windows>>:m>)
target_compile_definitions(test_c PRIVATE MODELS="${sleve_SOURCE_DIR}/demos/models/")
set_target_properties(test_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
if(NOT MSVC)
  target_compile_options(test_c PRIVATE -pedantic)
endif()
if(SLEVE_SANITIZE)
  # The sanitizers' runtime for the library's C++ comes with the program.
  set_target_properties(test_c PROPERTIES LINKER_LANGUAGE CXX)
endif()
add_test(NAME c COMMAND test_c)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_test(NAME c_exports
           COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:sleve_c>
                   -DHEADER=${sleve_SOURCE_DIR}/engine/hosts/c/include/sleve/sleve.h
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake)
endif()
