# Installs each library that was built, with its headers, its CMake targets and its pkg-config file.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sleve)
set(staging ${sleve_BINARY_DIR}/package)

# Sets OUT to the names of the other sleve:: libraries that a user of TARGET links with it.
function(sleve_linked_parts target out)
  get_property(libraries TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM libraries REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1")
  list(FILTER libraries INCLUDE REGEX "^sleve($|::|_)")
  list(TRANSFORM libraries REPLACE "^sleve(::|_)" "")
  set(${out} ${libraries} PARENT_SCOPE)
endfunction()

# The core's module is sleve; sleve::io's is sleve-io, and so on.
function(sleve_install_pkg_config target parts dependencies)
  string(REPLACE "_" "-" module ${target})
  list(TRANSFORM parts PREPEND "sleve-")
  list(TRANSFORM parts REPLACE "^sleve-sleve$" "sleve")
  list(TRANSFORM dependencies REPLACE "^hwy$" "libhwy")
  string(JOIN " " requires ${parts} ${dependencies})
  # Paths start from the file's own place, so an unpacked tarball works anywhere.
  set(here ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  file(RELATIVE_PATH to_headers ${here} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  get_target_property(library ${target} OUTPUT_NAME)
  if(NOT library)
    set(library ${target})
  endif()
  configure_file(${sleve_SOURCE_DIR}/cmake/sleve.pc.in ${staging}/${module}.pc @ONLY)
  install(FILES ${staging}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set(installed_parts "")
set(part_table "")
foreach(part IN ITEMS sleve io channel c bullet bullet_float64 box2d)
  if(NOT TARGET sleve::${part})
    continue()
  endif()
  get_target_property(target sleve::${part} ALIASED_TARGET)
  set_target_properties(${target} PROPERTIES VERSION ${sleve_VERSION} SOVERSION ${sleve_VERSION_MAJOR}
                                             INSTALL_RPATH "$ORIGIN")
  install(TARGETS ${target} EXPORT sleve-${part} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT sleve-${part} NAMESPACE sleve:: FILE ${part}-targets.cmake DESTINATION ${package_folder})
  get_property(folders TARGET ${target} PROPERTY SLEVE_HEADER_FOLDERS)
  foreach(folder IN LISTS folders)
    install(DIRECTORY ${folder}/ TYPE INCLUDE)
  endforeach()

  sleve_linked_parts(${target} parts)
  get_property(dependencies TARGET ${target} PROPERTY SLEVE_DEPENDENCIES)
  sleve_install_pkg_config(${target} "${parts}" "${dependencies}")
  list(APPEND installed_parts ${part})
  string(APPEND part_table "set(_sleve_${part}_parts \"${parts}\")\n"
                           "set(_sleve_${part}_dependencies \"${dependencies}\")\n")
endforeach()

file(RELATIVE_PATH to_models ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/sleve ${CMAKE_INSTALL_FULL_DATADIR}/sleve/models)
configure_file(cmake/sleve-config.cmake.in ${staging}/sleve-config.cmake @ONLY)
write_basic_package_version_file(${staging}/sleve-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/sleve-config.cmake ${staging}/sleve-config-version.cmake cmake/Dependencies.cmake
        DESTINATION ${package_folder})

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/sleve RENAME copyright)
if(SLEVE_BUILD_IO)
  install(DIRECTORY demos/models DESTINATION ${CMAKE_INSTALL_DATADIR}/sleve
          PATTERN "*.py" EXCLUDE PATTERN __pycache__ EXCLUDE)
endif()
