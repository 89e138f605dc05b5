if(TARGET sleve::box2d AND TARGET sleve::scenes)
  sleve_add_test(box2d SOURCES contact_test.cpp impact_test.cpp scene_test.cpp shape_test.cpp
                 LIBRARIES sleve::box2d sleve::io sleve::scenes)
endif()
