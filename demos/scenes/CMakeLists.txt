sleve_add_library(scenes STATIC scene.cpp)
target_link_libraries(sleve_scenes PUBLIC sleve::sleve PRIVATE sleve::io)

# Each engine's folder adds its sources, and defines SLEVE_SCENES_<ENGINE>.
sleve_add_part(bullet IF SLEVE_BUILD_BULLET)
sleve_add_part(box2d IF SLEVE_BUILD_BOX2D)
