find_library(osdCPU_library osdCPU REQUIRED)
sleve_find_dependency(hwy REQUIRED highway)
sleve_add_test(shell
  SOURCES bounds.cpp enclose.cpp samples.cpp tessellate.cpp
          ../engine/zoo.cpp ${sleve_SOURCE_DIR}/bench/harness/opensubdiv.cpp
  LIBRARIES sleve::io ${highway} ${osdCPU_library})
