# How every target of the project is declared.

function(sleve_set_warnings target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${SLEVE_WERROR}>:-Werror>)
  endif()
endfunction()

# Shields a library's arithmetic from the flags of the project that builds it, and of the host that links it.
function(sleve_keep_ieee target)
  # The linker keeps one copy of an inline function, which may be the host's. So leave it none to choose from:
  # GLM's are always inlined, and an optimised build inlines those of the standard library.
  target_compile_definitions(${target} PRIVATE GLM_FORCE_INLINE)
  # These leave the public types as they are, and would change the private ones.
  foreach(macro IN ITEMS DEFAULT_ALIGNED_GENTYPES EXPLICIT_CTOR INTRINSICS NEON SSE2 SSE3 SSSE3 SSE41 SSE42 AVX AVX2)
    target_compile_options(${target} PRIVATE -UGLM_FORCE_${macro})
  endforeach()
  if(MSVC)
    target_compile_options(${target} PRIVATE /fp:precise)
    return()
  endif()
  if(NOT PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Release,RelWithDebInfo,MinSizeRel>>:-O2>)
  endif()
  # Clang warns if -fno-fast-math is what restores its default contraction. GCC's -Ofast also allows races.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-ffp-contract=on> -fno-fast-math
                         $<$<CXX_COMPILER_ID:GNU>:-fno-allow-store-data-races>)
endfunction()

# sleve_add_part(FOLDER IF OPTION)
function(sleve_add_part folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "IF" "")
  if(${arg_IF})
    add_subdirectory(${folder})
  endif()
endfunction()

# Makes sleve::NAME. Private headers are included by their path from the project's root.
function(sleve_add_library name)
  if(name STREQUAL "sleve")
    set(target sleve)
  else()
    set(target sleve_${name})
  endif()
  add_library(${target} ${ARGN})
  add_library(sleve::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${sleve_SOURCE_DIR})
  sleve_set_warnings(${target})
  sleve_keep_ieee(${target})
endfunction()

# Finds and links third-party libraries (glm, hwy, pugixml, box2d, or any pkg-config module), and notes
# those that a user of the installed library must find too. SCOPE is PUBLIC or PRIVATE.
# Link a private header-only library as $<BUILD_INTERFACE:...> instead: users never need it.
function(sleve_link_dependencies target scope)
  get_target_property(type ${target} TYPE)
  foreach(name IN LISTS ARGN)
    sleve_find_dependency(${name} REQUIRED dependency)
    target_link_libraries(${target} ${scope} ${dependency})
    if(scope STREQUAL "PUBLIC" OR type STREQUAL "STATIC_LIBRARY")
      set_property(TARGET ${target} APPEND PROPERTY SLEVE_DEPENDENCIES ${name})
    endif()
  endforeach()
endfunction()

# Makes the calling folder's include/ public.
function(sleve_public_headers target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  set_property(TARGET ${target} APPEND PROPERTY SLEVE_HEADER_FOLDERS ${CMAKE_CURRENT_SOURCE_DIR}/include)
endfunction()

function(sleve_add_program target)
  add_executable(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${sleve_BINARY_DIR}/bin)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_include_directories(${target} PRIVATE ${sleve_SOURCE_DIR})
  sleve_set_warnings(${target})
endfunction()

# Ships a program with the package.
function(sleve_install_program target)
  if(SLEVE_INSTALL)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
    install(TARGETS ${target})
  endif()
endfunction()

# Marks the core's files that hold SIMD kernels. UBSan takes minutes to compile their inlined code for every target.
function(sleve_simd_kernels)
  if(SLEVE_SANITIZE MATCHES "undefined")
    set_source_files_properties(${ARGN} TARGET_DIRECTORY sleve PROPERTIES COMPILE_OPTIONS -fno-sanitize=undefined)
  endif()
endfunction()
