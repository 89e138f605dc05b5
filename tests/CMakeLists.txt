find_package(Catch2 2 REQUIRED)

add_library(sleve_test_main STATIC support/main.cpp)
target_link_libraries(sleve_test_main PUBLIC Catch2::Catch2)
target_compile_features(sleve_test_main PUBLIC cxx_std_20)
target_compile_definitions(sleve_test_main PUBLIC SLEVE_SOURCE_DIR="${sleve_SOURCE_DIR}")
if(NOT MSVC)
  target_compile_options(sleve_test_main PRIVATE -O0)
endif()

# sleve_add_test(NAME SOURCES ... LIBRARIES ...) makes the program test_NAME.
function(sleve_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  sleve_add_program(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE sleve_test_main ${arg_LIBRARIES})
  if(NOT MSVC)
    # Optimising Catch2's macros takes far longer than running them.
    target_compile_options(test_${name} PRIVATE -O1)
  endif()
  set(filter "")
  if(SLEVE_SANITIZE)
    # Sanitizers make a test ten times slower, and UBSan is slow to compile the tests' own code.
    set(filter "~[slow]")
    target_compile_options(test_${name} PRIVATE -fno-sanitize=undefined)
  endif()
  add_test(NAME ${name} COMMAND test_${name} ${filter})
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area IN LISTS areas)
  cmake_path(GET area PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
