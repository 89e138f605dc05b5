if(NOT TARGET sleve-demo OR NOT UNIX)
  return()
endif()
find_program(SLEVE_XVFB_RUN xvfb-run)
find_program(SLEVE_XDOTOOL xdotool)
if(NOT SLEVE_XVFB_RUN OR NOT SLEVE_XDOTOOL)
  message(STATUS "The viewer's tests are left out: they need xvfb-run and xdotool")
  return()
endif()

# The tests move the mouse, so CTest always gives them a display of their own.
sleve_find_dependency(stb REQUIRED stb)
set(scenes ${sleve_SOURCE_DIR}/demos/viewer/scenes)
sleve_add_program(test_viewer curve_bounds_test.cpp harness.cpp screenshot_test.cpp window_test.cpp
                  ${scenes}/bezier.cpp ${scenes}/curve_bounds.cpp)
target_link_libraries(test_viewer PRIVATE sleve_test_main sleve::sleve ${stb})
target_compile_definitions(test_viewer PRIVATE SLEVE_DEMO="$<TARGET_FILE:sleve-demo>")
target_compile_options(test_viewer PRIVATE -O0)
add_dependencies(test_viewer sleve-demo)
add_test(NAME viewer COMMAND ${SLEVE_XVFB_RUN} -a -s "-screen 0 1280x800x24 -noreset"
                             ${CMAKE_COMMAND} -E env SLEVE_TESTS_OWN_DISPLAY=1 $<TARGET_FILE:test_viewer>)
# Mesa takes a third of the time to compile shaders, unless it has a folder to keep them in.
set_tests_properties(viewer PROPERTIES ENVIRONMENT MESA_SHADER_CACHE_DIR=${CMAKE_CURRENT_BINARY_DIR}/shader_cache)
