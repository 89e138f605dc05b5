# The shaders become string literals, so that the installed program needs no files of them.
file(GLOB shader_files CONFIGURE_DEPENDS ${sleve_SOURCE_DIR}/shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shader_files})
set(literals "")
foreach(path IN LISTS shader_files)
  cmake_path(GET path FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${path} text)
  string(APPEND literals "inline constexpr const char* ${name} = R\"glsl(${text})glsl\";\n")
endforeach()
file(CONFIGURE OUTPUT generated/shader_text.hpp
     CONTENT "#pragma once\nnamespace sleve::render::glsl {\n@literals@}\n" @ONLY)

sleve_find_dependency(epoxy REQUIRED epoxy)
sleve_find_dependency(stb REQUIRED stb)

add_library(sleve_render STATIC camera.cpp gl.cpp mesh.cpp picture.cpp renderer.cpp screen.cpp)
target_include_directories(sleve_render PUBLIC ${sleve_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(sleve_render PUBLIC sleve::sleve PRIVATE ${epoxy} ${stb})
sleve_set_warnings(sleve_render)
if(NOT MSVC)
  # The graphics card does the work, and more optimisation only slows the build.
  target_compile_options(sleve_render PRIVATE -O1)
endif()
