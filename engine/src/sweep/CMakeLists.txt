target_sources(sleve PRIVATE advance.cpp course.cpp sweep.cpp)
