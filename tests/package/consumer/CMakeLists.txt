# A user's project. scripts/test builds a copy against each form in which Sleve is delivered.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(SLEVE_URL)
  include(FetchContent)
  FetchContent_Declare(sleve GIT_REPOSITORY ${SLEVE_URL} GIT_TAG main)
  FetchContent_MakeAvailable(sleve)
else()
  find_package(sleve 1 REQUIRED COMPONENTS sleve io)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE sleve::sleve)

if(TARGET sleve::io)
  add_executable(loader loader.cpp)
  target_link_libraries(loader PRIVATE sleve::io)
endif()
