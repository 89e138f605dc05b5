cmake_minimum_required(VERSION 3.21)
project(sleve_box2d_example LANGUAGES CXX)

find_package(sleve REQUIRED COMPONENTS box2d io)
add_executable(box2d_example main.cpp)
target_link_libraries(box2d_example PRIVATE sleve::box2d sleve::io)

enable_testing()
add_test(NAME box2d_example COMMAND box2d_example ${sleve_MODELS_DIR}/wheel.svg)
