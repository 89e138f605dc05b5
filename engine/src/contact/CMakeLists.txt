target_sources(sleve PRIVATE
  collector.cpp
  cones.cpp
  contacts.cpp
  corners.cpp
  extremes.cpp
  fallback.cpp
  ids.cpp
  pair_solver.cpp
  plateau.cpp
  selection.cpp
  surroundings.cpp)
