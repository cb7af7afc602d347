# The benchmark uses the host's arrays too.
add_library(test_host_arrays STATIC host.cpp)
target_link_libraries(test_host_arrays PUBLIC test_support)

add_executable(test_gas
  bad_cells.cpp diffusing_energy.cpp empty_space.cpp energies.cpp exact_solutions.cpp flux_walls.cpp
  guarantees.cpp on_a_mesh.cpp overlaps.cpp random_gas.cpp same_bits.cpp)
target_link_libraries(test_gas PRIVATE
  test_host_arrays test_mesh_support rklcond::rklcond GTest::gtest_main)
add_test(NAME gas COMMAND test_gas --gtest_brief=1)

if(RKLCOND_MPI)
  add_executable(mpi_gas on_ranks.cpp)
  target_link_libraries(mpi_gas PRIVATE test_host_arrays test_mesh_support rklcond::mpi GTest::gtest)
  rklcond_add_mpi_test(gas.on_3_ranks 3 $<TARGET_FILE:mpi_gas>)
endif()
