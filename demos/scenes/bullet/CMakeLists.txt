target_sources(sleve_scenes PRIVATE gauges.cpp host_shapes.cpp scenes.cpp world.cpp)
target_compile_definitions(sleve_scenes PRIVATE SLEVE_SCENES_BULLET)
target_link_libraries(sleve_scenes PRIVATE sleve::bullet)
