find_package(GTest QUIET)
if(NOT GTest_FOUND)
  rklcond_missing(GoogleTest libgtest-dev BUILD_TESTING)
endif()
find_package(Python3 QUIET COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  rklcond_missing(Python python3 BUILD_TESTING)
endif()

# Lets Open MPI run more ranks than cores, as root too, through shared memory alone. Its own leaks
# would drown ours.
set(RKLCOND_MPI_TEST_ENVIRONMENT
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
  OMPI_MCA_plm_rsh_agent=false ASAN_OPTIONS=detect_leaks=0)

# rklcond_add_mpi_test(name ranks program [arguments...]); a hang fails by the time limit.
function(rklcond_add_mpi_test name ranks)
  add_test(NAME ${name} COMMAND "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${ARGN})
  set_tests_properties(${name} PROPERTIES
    LABELS mpi TIMEOUT 180 ENVIRONMENT "${RKLCOND_MPI_TEST_ENVIRONMENT}")
endfunction()

# Each folder is one suite, and returns early if the part that it tests is switched off.
file(GLOB suites CONFIGURE_DEPENDS "*/CMakeLists.txt")
foreach(suite IN LISTS suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
