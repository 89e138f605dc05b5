if(TARGET sleve::channel)
  sleve_add_test(channel SOURCES paper_test.cpp thread_test.cpp LIBRARIES sleve::channel)
endif()
