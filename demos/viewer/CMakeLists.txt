find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
sleve_find_dependency(glfw3 REQUIRED glfw)
sleve_find_dependency(imgui REQUIRED imgui)

sleve_add_program(sleve-demo
  application.cpp body.cpp chrome.cpp figures.cpp library.cpp main.cpp panel.cpp scene.cpp stage.cpp theme.cpp
  window.cpp scenes/bezier.cpp scenes/control_net.cpp scenes/curve_bounds.cpp scenes/curves.cpp
  scenes/envelope.cpp scenes/slefe.cpp scenes/surfaces.cpp scenes/sweep.cpp)
target_link_libraries(sleve-demo PRIVATE sleve_render sleve::io CLI11::CLI11 Threads::Threads
                                         ${imgui} ${glfw} ${CMAKE_DL_LIBS})
sleve_install_program(sleve-demo)

if(TARGET sleve::channel)
  target_sources(sleve-demo PRIVATE scenes/channels.cpp)
  target_link_libraries(sleve-demo PRIVATE sleve::channel)
  set_property(SOURCE scene.cpp APPEND PROPERTY COMPILE_DEFINITIONS SLEVE_HAS_CHANNEL)
endif()

if(TARGET sleve::scenes)
  target_sources(sleve-demo PRIVATE scenes/physics.cpp)
  target_link_libraries(sleve-demo PRIVATE sleve::scenes)
  set_property(SOURCE scene.cpp APPEND PROPERTY COMPILE_DEFINITIONS SLEVE_HAS_SCENES)
endif()

file(RELATIVE_PATH to_models ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/sleve/models)
set_property(SOURCE library.cpp PROPERTY COMPILE_DEFINITIONS SLEVE_MODELS_FROM_PROGRAM="${to_models}"
                                                             SLEVE_SOURCE_MODELS="${sleve_SOURCE_DIR}/demos/models")
set_property(SOURCE main.cpp PROPERTY COMPILE_DEFINITIONS SLEVE_VERSION="${sleve_VERSION}")

if(NOT MSVC)
  # The library and the graphics card do the work, and more optimisation only slows the build.
  target_compile_options(sleve-demo PRIVATE -O1)
  set_property(SOURCE main.cpp PROPERTY COMPILE_OPTIONS -O0)
endif()
