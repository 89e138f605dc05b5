# How every target of the project is declared.

function(sleve_set_warnings target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${SLEVE_WERROR}>:-Werror>)
  endif()
endfunction()

# Makes sleve::NAME. Private headers are included by their path from the project's root.
function(sleve_add_library name)
  if(name STREQUAL "sleve")
    set(target sleve)
  else()
    set(target sleve_${name})
  endif()
  add_library(${target} ${ARGN})
  add_library(sleve::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${sleve_SOURCE_DIR})
  sleve_set_warnings(${target})
endfunction()

# Makes the calling folder's include/ public.
function(sleve_public_headers target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
endfunction()

function(sleve_add_program target)
  add_executable(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${sleve_BINARY_DIR}/bin)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_include_directories(${target} PRIVATE ${sleve_SOURCE_DIR})
  sleve_set_warnings(${target})
endfunction()
