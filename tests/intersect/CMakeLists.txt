sleve_add_test(intersect SOURCES checks.cpp curves.cpp mass.cpp self.cpp surfaces.cpp LIBRARIES sleve::sleve)
