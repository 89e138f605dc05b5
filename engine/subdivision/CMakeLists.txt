target_sources(sleve PRIVATE src/cage.cpp src/poly_mesh.cpp src/refinement.cpp src/regular_face.cpp
                             src/rule_compiler.cpp)
