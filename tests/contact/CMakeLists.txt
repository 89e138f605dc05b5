sleve_find_dependency(hwy REQUIRED highway)
sleve_add_test(contact
  SOURCES contract.cpp fits.cpp options.cpp penetration.cpp triangles.cpp ../engine/zoo.cpp
  LIBRARIES sleve::io ${highway})
