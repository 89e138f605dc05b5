if(NOT TARGET sleve_cli)
  return()
endif()

find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

foreach(area IN ITEMS answers bad_input batches outputs)
  add_test(NAME cli_${area} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${area}.py)
  set_property(TEST cli_${area} PROPERTY ENVIRONMENT
    "SLEVE=$<TARGET_FILE:sleve_cli>" "SLEVE_VERSION=${sleve_VERSION}" "SLEVE_SANITIZE=${SLEVE_SANITIZE}")
endforeach()
