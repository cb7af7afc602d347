if(NOT RKLCOND_HOST)
  return()
endif()

add_executable(host_test main.cpp cooling_table_test.cpp input_test.cpp simulation_test.cpp)
target_link_libraries(host_test PRIVATE mini_host GTest::gtest)
target_compile_definitions(host_test PRIVATE HOST_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_compile_options(host_test PRIVATE -O0)
add_test(NAME host.library COMMAND host_test)
set_tests_properties(host.library PROPERTIES ENVIRONMENT "${RKLCOND_MPI_TEST_ENVIRONMENT}")

add_executable(run_survey run_survey.cpp)
target_link_libraries(run_survey PRIVATE mini_host test_cases)
# These steps hold all the blast's hard advances.
add_test(NAME host.blast_tolerance COMMAND run_survey blast time.max_steps=60)
# A wide source leaves a deeper vacuum at the centre.
add_test(NAME host.wide_blast_tolerance COMMAND run_survey blast time.max_steps=50
  grid.cells=200,200 problem.radius=15)
set_tests_properties(host.blast_tolerance host.wide_blast_tolerance PROPERTIES
  ENVIRONMENT "${RKLCOND_MPI_TEST_ENVIRONMENT}" LABELS slow)

# The first Python on PATH is not always the one that has yt. With none, that test is skipped.
set(python_with_yt "${Python3_EXECUTABLE}")
foreach(candidate "${Python3_EXECUTABLE}" /usr/bin/python3)
  execute_process(COMMAND "${candidate}" -c "import importlib.util as u; assert u.find_spec('yt')"
    RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
  if(NOT missing)
    set(python_with_yt "${candidate}")
    break()
  endif()
endforeach()

set(environment ${RKLCOND_MPI_TEST_ENVIRONMENT} "RKLCOND_MINI=$<TARGET_FILE:rklcond-mini>"
  "MPIEXEC=${MPIEXEC_EXECUTABLE}")
set(names cli restart release parallel snapshot)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_library(failing_disk MODULE failing_disk.c)
  target_link_libraries(failing_disk PRIVATE ${CMAKE_DL_LIBS})
  list(APPEND environment "FAILING_DISK_LIBRARY=$<TARGET_FILE:failing_disk>")
  list(APPEND names disk)
endif()
foreach(name IN LISTS names)
  add_test(NAME host.${name} COMMAND "${python_with_yt}" -B "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(host.${name} PROPERTIES
    ENVIRONMENT "${environment}" TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()
set_tests_properties(host.parallel host.snapshot PROPERTIES LABELS "mpi;slow")
if(TEST host.disk)
  # The sanitizers allow neither a preloaded library nor a limit on addresses.
  set_tests_properties(host.disk PROPERTIES LABELS "mpi;slow")
endif()
