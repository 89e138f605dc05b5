target_sources(sleve PRIVATE
  contacts.cpp
  hull_overlap.cpp
  ids.cpp
  least_move.cpp
  manifold.cpp
  minima.cpp
  outline.cpp
  pair_solver.cpp
  pipeline.cpp
  problem.cpp
  walk.cpp
  warm_start.cpp
  way_out.cpp)
