find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  rklcond_missing("Google Benchmark" libbenchmark-dev BUILD_TESTING)
endif()

add_executable(rklcond-bench conduction.cpp machine.cpp main.cpp mesh.cpp)
# The static library must follow all the helpers that call it, and they do not name it.
target_link_libraries(rklcond-bench PRIVATE
  test_mesh_support scalar_operator test_support rklcond::static rklcond_vectors benchmark::benchmark)
target_include_directories(rklcond-bench PRIVATE "${PROJECT_SOURCE_DIR}/module")
rklcond_simd_sources(machine.cpp)

add_executable(rklcond-bench-fields host_arrays.cpp)
target_link_libraries(rklcond-bench-fields PRIVATE test_host_arrays rklcond::rklcond)

# Only that it runs: times are never tested.
add_test(NAME bench.runs COMMAND rklcond-bench --benchmark_filter=^64\\^3 --benchmark_repetitions=1 --benchmark_min_time=0)
set_tests_properties(bench.runs PROPERTIES PASS_REGULAR_EXPRESSION "64 blocks of 16.3 against one +[0-9]" LABELS slow)
add_test(NAME bench.fields_run COMMAND rklcond-bench-fields "512^2 mean mass")
set_tests_properties(bench.fields_run PROPERTIES PASS_REGULAR_EXPRESSION "mean mass +[0-9]" LABELS slow)

if(RKLCOND_HOST)
  add_executable(rklcond-bench-real real_gas.cpp)
  target_link_libraries(rklcond-bench-real PRIVATE mini_host rklcond_vectors)
  add_test(NAME bench.real_runs COMMAND rklcond-bench-real orszag_tang grid.cells=32,32 time.end=0.1)
  set_tests_properties(bench.real_runs PROPERTIES PASS_REGULAR_EXPRESSION "10 times the kappa +1024 +[0-9.]+ +[1-9]"
    ENVIRONMENT "${RKLCOND_MPI_TEST_ENVIRONMENT}" LABELS slow)
endif()
