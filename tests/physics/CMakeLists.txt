if(NOT TARGET sleve::bullet OR NOT TARGET sleve::scenes)
  return()
endif()

sleve_add_test(physics SOURCES scenes.cpp LIBRARIES sleve::scenes)

find_package(Threads REQUIRED)
foreach(name IN ITEMS bullet bullet_float64)
  if(TARGET sleve::${name})
    sleve_add_test(${name} SOURCES queries.cpp stepping.cpp LIBRARIES sleve::${name} sleve::io Threads::Threads)
  endif()
endforeach()
