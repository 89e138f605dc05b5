target_sources(sleve PRIVATE
  convex_body.cpp
  convex_solver.cpp
  newton.cpp
  placement.cpp
  roamer.cpp
  separation.cpp)
