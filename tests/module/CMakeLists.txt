# The plain scalar operator: the kernels' oracle, and the benchmark's baseline.
add_library(scalar_operator STATIC scalar_flux.cpp scalar_operator.cpp)
target_link_libraries(scalar_operator PUBLIC test_support rklcond::static)

# The static library shows its internals, and shares Highway's choice of instruction set.
add_executable(test_module flux_test.cpp integrator_test.cpp kernel_test.cpp power_test.cpp
  stability_test.cpp statistics_test.cpp)
target_include_directories(test_module PRIVATE "${PROJECT_SOURCE_DIR}/module")
target_link_libraries(test_module PRIVATE scalar_operator rklcond_vectors GTest::gtest_main)
add_test(NAME module COMMAND test_module)

add_executable(options_page options_page.cpp)
target_link_libraries(options_page PRIVATE rklcond::rklcond)
add_test(NAME module.options_page COMMAND options_page --check "${PROJECT_SOURCE_DIR}/capi/options.md")
