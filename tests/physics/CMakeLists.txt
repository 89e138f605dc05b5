if(NOT TARGET sleve::bullet OR NOT TARGET sleve::scenes)
  return()
endif()

sleve_add_test(physics SOURCES scenes.cpp LIBRARIES sleve::scenes)

find_package(Threads REQUIRED)
# Both precisions have the same sources, so the sanitizers need only one.
set(precisions bullet)
if(NOT SLEVE_SANITIZE)
  # UBSan itself asks each object for its type.
  set(no_rtti no_rtti.cpp)
  list(APPEND precisions bullet_float64)
endif()
set_source_files_properties(no_rtti.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CXX_COMPILER_ID:MSVC>,/GR-,-fno-rtti>
                                                   SKIP_UNITY_BUILD_INCLUSION ON)
foreach(name IN LISTS precisions)
  if(TARGET sleve::${name})
    sleve_add_test(${name} SOURCES drivers.cpp queries.cpp resting.cpp shots.cpp stepping.cpp ${no_rtti}
                   LIBRARIES sleve::${name} sleve::io Threads::Threads)
  endif()
endforeach()
