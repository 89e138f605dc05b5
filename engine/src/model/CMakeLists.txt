target_sources(sleve PRIVATE
  face_maker.cpp
  leaves.cpp
  mass.cpp
  model.cpp
  orient.cpp
  parts.cpp
  patch_cutter.cpp
  seams.cpp
  triangulate.cpp
  winding.cpp)
