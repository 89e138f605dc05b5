sleve_add_test(enclosure SOURCES sleve_test.cpp LIBRARIES sleve::sleve)
