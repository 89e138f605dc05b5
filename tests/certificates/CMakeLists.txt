find_library(osdCPU_library osdCPU REQUIRED)
sleve_find_dependency(hwy REQUIRED highway)
sleve_add_test(certificates
  SOURCES budgets.cpp claims.cpp planted.cpp subjects.cpp ../engine/zoo.cpp
          ${sleve_SOURCE_DIR}/bench/harness/opensubdiv.cpp
  LIBRARIES sleve::io ${highway} ${osdCPU_library})
