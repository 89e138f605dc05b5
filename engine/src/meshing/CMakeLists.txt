target_sources(sleve PRIVATE
  antipodal_pairs.cpp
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
