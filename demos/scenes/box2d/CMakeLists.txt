target_sources(sleve_scenes PRIVATE scenes.cpp stage.cpp stand_ins.cpp)
target_compile_definitions(sleve_scenes PRIVATE SLEVE_SCENES_BOX2D)
target_link_libraries(sleve_scenes PRIVATE sleve::box2d)
