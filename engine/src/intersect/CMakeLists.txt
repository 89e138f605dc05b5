target_sources(sleve PRIVATE cones.cpp curve_merge.cpp curve_search.cpp intersect.cpp probe.cpp)
