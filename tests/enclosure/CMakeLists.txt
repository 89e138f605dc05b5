sleve_add_test(enclosure SOURCES midpath_test.cpp slefe_test.cpp sleve_test.cpp spline_test.cpp
               LIBRARIES sleve::sleve)
