find_package(Threads REQUIRED)

add_executable(test_faults bad_values.cpp block_shapes.cpp
  rough_states.cpp wrong_formulas.cpp host_environment.cpp)
target_link_libraries(test_faults PRIVATE
  test_support rklcond::rklcond GTest::gtest_main Threads::Threads)
add_test(NAME faults COMMAND test_faults)

# It replaces the global operator new, so it is a program of its own.
add_executable(test_allocation allocation.cpp counting_heap.cpp)
target_link_libraries(test_allocation PRIVATE test_support rklcond::rklcond GTest::gtest_main)
add_test(NAME faults.allocation COMMAND test_allocation)
