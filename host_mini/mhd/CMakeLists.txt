add_library(mini_mhd STATIC
  collective.cpp diagnostics.cpp exact_sum.cpp field.cpp floors.cpp halo.cpp mesh.cpp scan.cpp
  solver.cpp state.cpp sweep.cpp)
# Headers are included as "mhd/mesh.h". MPI is used through its C interface.
get_filename_component(host_folder "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)
target_include_directories(mini_mhd PUBLIC "${host_folder}")
target_compile_definitions(mini_mhd PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(mini_mhd PUBLIC MPI::MPI_C PRIVATE rklcond_vectors fmt::fmt)
rklcond_simd_sources(scan.cpp sweep.cpp)
if(NOT RKLCOND_HIGHWAY)
  target_include_directories(mini_mhd BEFORE PRIVATE without_highway)
  target_compile_options(mini_mhd PRIVATE -fno-math-errno)  # so that square roots are vectorised
endif()
