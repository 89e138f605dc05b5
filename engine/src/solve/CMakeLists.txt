target_sources(sleve PRIVATE
  newton.cpp
  placement.cpp
  roamer.cpp
  separation.cpp)
