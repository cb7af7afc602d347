add_executable(test_physics
  axes.cpp boundaries.cpp bounds.cpp convergence.cpp curvilinear.cpp inputs_outputs.cpp local_bounds.cpp
  same_bits.cpp saturation.cpp tolerance.cpp)
target_link_libraries(test_physics PRIVATE test_support rklcond::rklcond GTest::gtest_main)
add_test(NAME physics COMMAND test_physics --gtest_filter=-*Slow*)
add_test(NAME physics.slow COMMAND test_physics --gtest_filter=*Slow*)
set_tests_properties(physics.slow PROPERTIES LABELS slow)
