target_sources(sleve PRIVATE src/box_gaps.cpp src/build.cpp src/fit.cpp src/locate.cpp src/moving_boxes.cpp)
sleve_simd_kernels(src/box_gaps.cpp src/locate.cpp src/moving_boxes.cpp)
