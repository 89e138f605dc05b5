target_sources(sleve PRIVATE
  caps.cpp
  cone.cpp
  context.cpp
  element.cpp
  field.cpp
  kernels.cpp
  net_kernels.cpp
  projection.cpp
  subdivision/cage.cpp
  subdivision/poly_mesh.cpp
  subdivision/refinement.cpp
  subdivision/regular_face.cpp
  subdivision/rule_compiler.cpp)
sleve_simd_kernels(kernels.cpp net_kernels.cpp)
