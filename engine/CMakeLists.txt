sleve_public_headers(sleve)
target_sources(sleve PRIVATE
  src/shape.cpp
  src/contact/collector.cpp
  src/contact/cones.cpp
  src/contact/contacts.cpp
  src/contact/corners.cpp
  src/contact/extremes.cpp
  src/contact/fallback.cpp
  src/contact/ids.cpp
  src/contact/pair_solver.cpp
  src/contact/plateau.cpp
  src/contact/selection.cpp
  src/contact/surroundings.cpp
  src/model/face_maker.cpp
  src/model/leaves.cpp
  src/model/mass.cpp
  src/model/model.cpp
  src/model/orient.cpp
  src/model/parts.cpp
  src/model/patch_cutter.cpp
  src/model/seams.cpp
  src/model/triangulate.cpp
  src/model/winding.cpp
  src/piece/any_degree.cpp
  src/piece/caps.cpp
  src/piece/field.cpp
  src/piece/kernels.cpp
  src/query/baselines.cpp
  src/query/cache.cpp
  src/query/containment.cpp
  src/query/nearest.cpp
  src/query/newton.cpp
  src/query/placement.cpp
  src/query/proximity.cpp
  src/query/roamer.cpp
  src/query/separation.cpp)
sleve_simd_kernels(src/piece/kernels.cpp)
# Scalable vectors cannot be members of a struct, and square roots need no errno.
target_compile_definitions(sleve PRIVATE "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")
target_compile_options(sleve PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-fno-math-errno>)
add_subdirectory(src/intersect)
add_subdirectory(src/convex)
add_subdirectory(src/ray)
add_subdirectory(src/sweep)
add_subdirectory(subdivision)
add_subdirectory(src/shell)
