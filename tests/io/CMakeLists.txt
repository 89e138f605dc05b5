if(TARGET sleve::io)
  sleve_add_test(io SOURCES models.cpp svg.cpp text.cpp LIBRARIES sleve::io)
endif()
