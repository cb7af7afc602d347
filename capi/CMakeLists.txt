# librklcond: the module, its C interface and the Fortran 77 entry points.
add_library(rklcond_capi OBJECT
  src/handle.cpp src/mesh.cpp src/queries.cpp src/settings.cpp src/tasks.cpp fortran/f77.c)
target_compile_definitions(rklcond_capi PRIVATE RKLCOND_VERSION="${PROJECT_VERSION}")
target_link_libraries(rklcond_capi PRIVATE rklcond_module)
set_target_properties(rklcond_capi PROPERTIES
  C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

add_library(rklcond SHARED)
target_link_libraries(rklcond PRIVATE rklcond_capi rklcond_module)
add_library(rklcond_static STATIC $<TARGET_OBJECTS:rklcond_capi> $<TARGET_OBJECTS:rklcond_module>)
include(StaticDependencies)
target_link_libraries(rklcond_static INTERFACE ${RKLCOND_STATIC_DEPENDENCIES})
rklcond_publish(rklcond rklcond)
rklcond_limit_exports(rklcond)
rklcond_publish(rklcond_static static)
set_target_properties(rklcond_static PROPERTIES OUTPUT_NAME rklcond LINKER_LANGUAGE CXX)

# The other languages' sources are generated from the headers, whenever one of them changes.
include(generator/Generate.cmake)
file(GLOB binding_inputs include/*.h fortran/*.in fortran/f77.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${binding_inputs})
rklcond_generate_bindings("${CMAKE_CURRENT_SOURCE_DIR}/include" "${RKLCOND_GENERATED}")
target_include_directories(rklcond_capi PRIVATE "${RKLCOND_GENERATED}")

add_subdirectory(fortran)
if(PROJECT_IS_TOP_LEVEL OR RKLCOND_INSTALL)
  add_subdirectory(python)
endif()
if(RKLCOND_MPI)
  add_subdirectory(mpi)
endif()
