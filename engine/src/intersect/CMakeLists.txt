target_sources(sleve PRIVATE
  abutment.cpp arc.cpp assembly.cpp cones.cpp curve_merge.cpp curve_search.cpp intersect.cpp probe.cpp
  skin.cpp strands.cpp surface_search.cpp tangency.cpp)
