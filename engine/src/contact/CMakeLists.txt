target_sources(sleve PRIVATE
  contacts.cpp
  depth_bounds.cpp
  facing.cpp
  hull_overlap.cpp
  ids.cpp
  least_move.cpp
  manifold.cpp
  minima.cpp
  outline.cpp
  pair_solver.cpp
  penetration.cpp
  pipeline.cpp
  problem.cpp
  triangle_body.cpp
  walk.cpp
  warm_start.cpp
  way_out.cpp)
