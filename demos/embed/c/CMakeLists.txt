cmake_minimum_required(VERSION 3.21)
project(sleve_c_example LANGUAGES C)

find_package(sleve REQUIRED COMPONENTS c)
add_executable(c_example main.c)
target_link_libraries(c_example PRIVATE sleve::c)

enable_testing()
add_test(NAME c_example COMMAND c_example ${sleve_MODELS_DIR}/mug.obj)
