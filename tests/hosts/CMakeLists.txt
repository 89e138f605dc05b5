sleve_add_test(hosts SOURCES common.cpp LIBRARIES sleve::io)
