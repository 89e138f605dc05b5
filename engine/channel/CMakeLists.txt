sleve_add_library(channel src/advice.cpp src/certificate.cpp src/channel.cpp src/corridor.cpp src/layout.cpp src/offset.cpp
                  src/piece.cpp src/plan.cpp src/program.cpp src/solver.cpp)
sleve_public_headers(sleve_channel)
target_link_libraries(sleve_channel PUBLIC sleve::sleve)
sleve_link_dependencies(sleve_channel PRIVATE clp)
