find_package(MPI REQUIRED COMPONENTS C)
find_package(hwy REQUIRED)
find_package(fmt REQUIRED)

add_library(mini_mhd STATIC diagnostics.cpp exact_sum.cpp field.cpp mesh.cpp state.cpp)
# Headers are included as "mhd/mesh.h". MPI is used through its C interface.
cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH host_folder)
target_include_directories(mini_mhd PUBLIC "${host_folder}")
target_compile_definitions(mini_mhd PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(mini_mhd PUBLIC MPI::MPI_C PRIVATE hwy::hwy fmt::fmt)
