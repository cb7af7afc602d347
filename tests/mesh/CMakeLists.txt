# Refined set-ups and their driver, which the MPI tests and the benchmark use too.
add_library(test_mesh_support STATIC refined.cpp tree.cpp)
target_link_libraries(test_mesh_support PUBLIC test_support)

find_package(Threads REQUIRED)
add_executable(test_mesh
  accuracy.cpp guarantees.cpp joining.cpp local.cpp patches.cpp random_mesh.cpp refusals.cpp
  same_bits.cpp shear.cpp special_cells.cpp thread_ranks.cpp)
target_link_libraries(test_mesh PRIVATE
  test_mesh_support rklcond::rklcond GTest::gtest_main Threads::Threads)
add_test(NAME mesh COMMAND test_mesh)
