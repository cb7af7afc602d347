find_package(MPI REQUIRED COMPONENTS C)
find_package(hwy REQUIRED)
find_package(fmt REQUIRED)

add_library(mini_mhd STATIC
  collective.cpp diagnostics.cpp exact_sum.cpp field.cpp floors.cpp halo.cpp mesh.cpp scan.cpp
  solver.cpp state.cpp sweep.cpp)
# Headers are included as "mhd/mesh.h". MPI is used through its C interface.
cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH host_folder)
target_include_directories(mini_mhd PUBLIC "${host_folder}")
target_compile_definitions(mini_mhd PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(mini_mhd PUBLIC MPI::MPI_C PRIVATE hwy::hwy fmt::fmt)
# The kernels need vectors of a fixed size, and each further target costs compile time.
target_compile_definitions(mini_mhd PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
rklcond_simd_sources(scan.cpp sweep.cpp)
