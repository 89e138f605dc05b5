target_sources(sleve PRIVATE
  contacts.cpp
  convex_body.cpp
  extremes.cpp
  minima.cpp
  near_leaves.cpp
  neighbours.cpp
  touch.cpp
  ways_out.cpp)
