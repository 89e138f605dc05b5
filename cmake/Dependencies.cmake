# How the libraries' own dependencies are found. The build and the installed package both use this file.

# Looks for NAME and sets OUT to its target, which exists only if it was found. MODE is REQUIRED or QUIET.
# A target that the enclosing project already has is used as it is.
function(sleve_find_dependency name mode out)
  if(name MATCHES "^(glm|hwy|pugixml|box2d)$")
    set(target ${name}::${name})
    if(NOT TARGET ${target})
      find_package(${name} ${mode})
    endif()
  else()
    # CLP has no CMake package, and Bullet's cannot offer both precisions at once.
    string(MAKE_C_IDENTIFIER "sleve_pc_${name}" prefix)
    set(target PkgConfig::${prefix})
    find_package(PkgConfig ${mode})
    if(PKG_CONFIG_FOUND AND NOT TARGET ${target})
      pkg_check_modules(${prefix} ${mode} IMPORTED_TARGET ${name})
    endif()
  endif()
  set(${out} ${target} PARENT_SCOPE)
endfunction()
