sleve_public_headers(sleve)
target_sources(sleve PRIVATE
  src/boxes.cpp
  src/checks.cpp
  src/slefe.cpp
  src/slefe_table.cpp
  src/spline.cpp)
