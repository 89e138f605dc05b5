target_sources(sleve PRIVATE
  crossings.cpp
  edges.cpp
  face_maker.cpp
  features.cpp
  junction.cpp
  leaves.cpp
  mass.cpp
  model.cpp
  orient.cpp
  parts.cpp
  patch_cutter.cpp
  seams.cpp
  triangulate.cpp
  winding.cpp)
