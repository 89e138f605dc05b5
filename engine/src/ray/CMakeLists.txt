target_sources(sleve PRIVATE line.cpp raycast.cpp)
