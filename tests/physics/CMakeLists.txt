if(NOT TARGET sleve::bullet OR NOT TARGET sleve::scenes)
  return()
endif()

sleve_add_test(physics SOURCES scenes.cpp LIBRARIES sleve::scenes)

find_package(Threads REQUIRED)
# Both precisions have the same sources, so the sanitizers need only one.
set(precisions bullet)
if(NOT SLEVE_SANITIZE)
  list(APPEND precisions bullet_float64)
endif()
foreach(name IN LISTS precisions)
  if(TARGET sleve::${name})
    sleve_add_test(${name} SOURCES queries.cpp stepping.cpp LIBRARIES sleve::${name} sleve::io Threads::Threads)
  endif()
endforeach()
