sleve_add_program(sleve-figures main.cpp ../cli/drawing.cpp)
target_link_libraries(sleve-figures PRIVATE sleve::sleve)
