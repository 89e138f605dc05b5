find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)

sleve_add_program(sleve_cli
  main.cpp batch.cpp box_hull.cpp constructions.cpp drawing.cpp files.cpp info.cpp intersect.cpp
  queries.cpp record.cpp)
set_target_properties(sleve_cli PROPERTIES OUTPUT_NAME sleve)
target_compile_definitions(sleve_cli PRIVATE SLEVE_VERSION="${sleve_VERSION}")
target_link_libraries(sleve_cli PRIVATE sleve::io CLI11::CLI11 nlohmann_json::nlohmann_json TBB::tbb)
sleve_install_program(sleve_cli)

if(TARGET sleve::channel)
  target_sources(sleve_cli PRIVATE thread.cpp)
  target_link_libraries(sleve_cli PRIVATE sleve::channel)
  set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS SLEVE_HAS_CHANNEL)
endif()

if(NOT MSVC)
  # Parsing the flags takes no time, and optimising CLI11 takes a long one.
  set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
