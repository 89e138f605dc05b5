find_package(nlohmann_json REQUIRED)

sleve_add_library(io
  src/cage_tags.cpp src/freeform.cpp src/json.cpp src/json_model.cpp src/lines.cpp src/load_shape.cpp
  src/model.cpp src/obj.cpp src/outlines.cpp src/patches.cpp src/source.cpp src/table.cpp
  src/svg.cpp src/svg_path.cpp src/svg_shapes.cpp src/svg_style.cpp src/svg_values.cpp)
sleve_public_headers(sleve_io)
target_link_libraries(sleve_io PUBLIC sleve::sleve PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
sleve_link_dependencies(sleve_io PRIVATE pugixml)
