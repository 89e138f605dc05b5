sleve_add_test(model SOURCES features.cpp solids.cpp LIBRARIES sleve::io)
