sleve_add_test(model SOURCES features.cpp holes.cpp outlines.cpp refits.cpp shape_data.cpp solids.cpp unions.cpp LIBRARIES sleve::io)
