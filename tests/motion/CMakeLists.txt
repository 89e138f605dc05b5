if(TARGET sleve::io)
  sleve_add_test(motion SOURCES convex.cpp rays.cpp sweeps.cpp LIBRARIES sleve::io)
endif()
