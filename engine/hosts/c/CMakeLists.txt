sleve_add_library(c SHARED src/boundary.cpp src/intersections.cpp src/parts.cpp src/queries.cpp src/shapes.cpp)
sleve_public_headers(sleve_c)
target_link_libraries(sleve_c PRIVATE sleve::io sleve::sleve)
target_compile_definitions(sleve_c PRIVATE SLEVE_VERSION="${sleve_VERSION}")
# Its users need no C++ compiler.
set_target_properties(sleve_c PROPERTIES INTERFACE_COMPILE_FEATURES "" CXX_VISIBILITY_PRESET hidden)

# Only the C names are exported, so the C++ inside cannot clash with a host's.
if(APPLE)
  target_link_options(sleve_c PRIVATE "LINKER:-exported_symbol,_sleve_*")
elseif(NOT WIN32)
  target_link_options(sleve_c PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map")
  set_property(TARGET sleve_c APPEND PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map)
endif()
