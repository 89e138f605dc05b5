sleve_public_headers(sleve)
target_sources(sleve PRIVATE
  src/boxes.cpp
  src/checks.cpp
  src/domain.cpp
  src/envelope.cpp
  src/lanes.cpp
  src/mid_mesh.cpp
  src/mid_patch.cpp
  src/mid_path.cpp
  src/outline.cpp
  src/pieces.cpp
  src/roots.cpp
  src/slefe.cpp
  src/slefe_table.cpp
  src/sleve.cpp
  src/spline.cpp
  src/triangle_slefe.cpp)
