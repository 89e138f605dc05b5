# One library for each of Bullet's precisions. NAME is also the pkg-config module, with - for _.
function(sleve_add_bullet name)
  sleve_add_library(${name}
    src/algorithm.cpp
    src/casts.cpp
    src/collision_shape.cpp
    src/courses.cpp
    src/manifolds.cpp
    src/partner.cpp
    src/shape_pair.cpp)
  target_compile_options(sleve_${name} PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/GR,-frtti>)
  sleve_public_headers(sleve_${name})
  target_link_libraries(sleve_${name} PUBLIC sleve::sleve)
  string(REPLACE "_" "-" module ${name})
  sleve_link_dependencies(sleve_${name} PUBLIC ${module})
endfunction()

sleve_add_bullet(bullet)
sleve_find_dependency(bullet-float64 QUIET double_bullet)
if(TARGET ${double_bullet})
  sleve_add_bullet(bullet_float64)
endif()
