# This needs nothing but the core, and goes in its library, so that each adapter links with no other.
sleve_public_headers(sleve)
target_sources(sleve PRIVATE
  src/counters.cpp
  src/deformation.cpp
  src/look_ahead.cpp
  src/manifold.cpp
  src/pair.cpp
  src/tracker.cpp)
