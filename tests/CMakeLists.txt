# Each folder is one suite, which returns early if the part that it tests is switched off. A suite
# whose CMakeLists.txt names a library that is missing is left out, unless BUILD_TESTING is ON.
find_package(GTest QUIET)
find_package(Python3 3.8 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)  # it is the building machine's own
  set_property(TARGET Python3::Interpreter PROPERTY CROSSCOMPILING_EMULATOR "")
endif()
find_package(rapidcheck QUIET)
find_package(benchmark QUIET)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(cmocka QUIET cmocka)
endif()

file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*/CMakeLists.txt")
list(TRANSFORM suites REPLACE "/CMakeLists.txt" "")

function(suites_need found pattern what package)
  if(${found})
    return()
  endif()
  set(left_out "")
  foreach(suite IN LISTS suites)
    file(STRINGS ${suite}/CMakeLists.txt uses REGEX "^[^#]*(${pattern})")
    if(uses)
      list(APPEND left_out ${suite})
    endif()
  endforeach()
  if(left_out)
    list(JOIN left_out ", " names)
    rklcond_do_without(BUILD_TESTING "${what}" "${package}" "these tests are left out: ${names}")
    list(REMOVE_ITEM suites ${left_out})
    set(suites ${suites} PARENT_SCOPE)
  endif()
endfunction()
suites_need(GTest_FOUND "GTest::|scalar_operator" GoogleTest "libgtest-dev libgmock-dev")
suites_need(Python3_FOUND "Python3" Python python3)
suites_need(rapidcheck_FOUND rapidcheck RapidCheck librapidcheck-dev)
suites_need(benchmark_FOUND "benchmark::" "Google Benchmark" libbenchmark-dev)
suites_need(cmocka_FOUND cmocka cmocka "libcmocka-dev pkgconf")

# The tests include mpif.h, since MPI's Fortran module serves only the compiler that made it.
if(RKLCOND_MPI AND RKLCOND_FORTRAN)
  find_package(MPI QUIET COMPONENTS C Fortran)
  if(NOT MPI_Fortran_HAVE_F77_HEADER)
    message(NOTICE "rklcond: MPI was not found for this Fortran compiler, so MPI is not tested "
      "from Fortran.")
  endif()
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

foreach(suite IN LISTS suites)
  add_subdirectory(${suite})
endforeach()
