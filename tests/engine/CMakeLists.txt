find_library(osdCPU_library osdCPU REQUIRED)
find_package(Threads REQUIRED)
sleve_find_dependency(hwy REQUIRED highway)
sleve_add_test(engine
  SOURCES allocation.cpp cages.cpp closed_forms.cpp cones.cpp contacts.cpp kernels.cpp shapes.cpp stress.cpp threads.cpp
          zoo.cpp ${sleve_SOURCE_DIR}/bench/harness/opensubdiv.cpp
  LIBRARIES sleve::io ${highway} ${osdCPU_library} Threads::Threads)
