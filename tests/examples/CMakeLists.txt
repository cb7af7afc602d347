# Each example compares its answer with an exact solution.
add_subdirectory("${PROJECT_SOURCE_DIR}/capi/examples" programs)
foreach(name minimal electrons coronal_loop expanding_loop transition_region legacy)
  if(TARGET example_${name})
    add_test(NAME example.${name} COMMAND example_${name})
  endif()
endforeach()
if(RKLCOND_MPI)
  rklcond_add_mpi_test(example.parallel 3 $<TARGET_FILE:example_parallel>)
  rklcond_add_mpi_test(example.regridding 3 $<TARGET_FILE:example_regridding>)
endif()

add_test(NAME example.manual COMMAND Python3::Interpreter -B
  "${CMAKE_CURRENT_SOURCE_DIR}/test_manual.py")
