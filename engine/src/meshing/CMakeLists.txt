target_sources(sleve PRIVATE
  beams.cpp
  cells.cpp
  classify.cpp
  cover.cpp
  enclose.cpp
  sampler.cpp
  sheets.cpp
  tessellate.cpp
  tubes.cpp
  verifier.cpp
  vertices.cpp)
