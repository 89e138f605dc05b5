find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
sleve_find_dependency(hwy REQUIRED highway)
sleve_find_dependency(bullet REQUIRED bullet)
pkg_check_modules(sleve_2geom REQUIRED 2geom)

sleve_add_program(sleve-bench
  main.cpp
  harness/cases.cpp
  harness/contenders.cpp
  harness/game.cpp
  harness/generated.cpp
  harness/measure.cpp
  harness/meshing.cpp
  harness/opensubdiv.cpp
  harness/scoring.cpp
  peers/embree.cpp
  peers/fcl.cpp
  peers/gimpact.cpp
  peers/hulls.cpp
  peers/lib2geom.cpp
  peers/opencascade.cpp
  suites/bounds.cpp
  suites/channels.cpp
  suites/contacts.cpp
  suites/games.cpp
  suites/growth.cpp
  suites/hardware.cpp
  suites/intersections.cpp
  suites/peers.cpp
  suites/rays.cpp
  suites/scenes.cpp
  suites/sweeps.cpp
  suites/widths.cpp)
target_compile_definitions(sleve-bench PRIVATE SLEVE_MODELS="${sleve_SOURCE_DIR}/demos/models")
# The library's own definitions say which SIMD targets it has.
set_source_files_properties(suites/hardware.cpp PROPERTIES COMPILE_DEFINITIONS
                            $<TARGET_PROPERTY:sleve,COMPILE_DEFINITIONS>)
# Parsing the flags takes no time, and optimising CLI11 takes a long one.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(sleve-bench PRIVATE sleve::sleve sleve::io sleve::channel sleve::scenes sleve::bullet
                      benchmark::benchmark CLI11::CLI11 TBB::tbb Eigen3::Eigen nlohmann_json::nlohmann_json ${highway} ${bullet})

# Debian's CMake packages for these name files that it does not ship, or set flags for the whole target.
foreach(name IN ITEMS osdCPU fcl ccd embree3 2geom TKernel TKMath TKG3d TKBRep TKTopAlgo)
  find_library(SLEVE_LIBRARY_${name} ${name} REQUIRED)
  target_link_libraries(sleve-bench PRIVATE ${SLEVE_LIBRARY_${name}})
endforeach()
find_path(SLEVE_OPENCASCADE_HEADERS Standard.hxx PATH_SUFFIXES opencascade REQUIRED)
target_include_directories(sleve-bench SYSTEM PRIVATE ${SLEVE_OPENCASCADE_HEADERS} ${sleve_2geom_INCLUDE_DIRS})
