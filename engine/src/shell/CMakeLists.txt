target_sources(sleve PRIVATE cells.cpp sampler.cpp tessellate.cpp tubes.cpp vertices.cpp)
