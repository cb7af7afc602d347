# The installed package finds MPI again, in the language of the host.
add_library(rklcond_mpi SHARED rklcond_mpi.c mesh.c transport.c f77.c)
target_link_libraries(rklcond_mpi PUBLIC rklcond $<BUILD_INTERFACE:MPI::MPI_C>)
rklcond_publish(rklcond_mpi mpi)
rklcond_limit_exports(rklcond_mpi)

add_library(rklcond_mpi_static STATIC rklcond_mpi.c mesh.c transport.c f77.c)
target_link_libraries(rklcond_mpi_static PUBLIC rklcond_static $<BUILD_INTERFACE:MPI::MPI_C>)
rklcond_publish(rklcond_mpi_static mpi_static)
set_target_properties(rklcond_mpi_static PROPERTIES OUTPUT_NAME rklcond_mpi)

# Without these, a C++ host that includes mpi.h needs MPI's obsolete C++ library.
foreach(target rklcond_mpi rklcond_mpi_static)
  target_compile_definitions(${target} INTERFACE
    "$<$<COMPILE_LANGUAGE:CXX>:OMPI_SKIP_MPICXX;MPICH_SKIP_MPICXX>")
endforeach()
