sleve_add_library(box2d src/collision_shape.cpp src/contact.cpp src/core.cpp src/host_shape.cpp src/impacts.cpp
                  src/manifolds.cpp src/pair.cpp)
target_compile_options(sleve_box2d PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/GR,-frtti>)
sleve_public_headers(sleve_box2d)
target_link_libraries(sleve_box2d PUBLIC sleve::sleve)
sleve_link_dependencies(sleve_box2d PUBLIC box2d)
