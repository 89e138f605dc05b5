sleve_add_test(intersect SOURCES mass.cpp LIBRARIES sleve::sleve)
