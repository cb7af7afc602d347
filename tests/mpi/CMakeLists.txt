if(NOT RKLCOND_MPI)
  return()
endif()

add_executable(mpi_adapter adapter_test.cpp failures_test.cpp mesh_test.cpp rounds_test.cpp
  spy.c thin_blocks_test.cpp)
target_link_libraries(mpi_adapter PRIVATE test_mesh_support rklcond::mpi GTest::gtest)
foreach(ranks 1 2 3 4 8)
  rklcond_add_mpi_test(mpi.adapter_on_${ranks} ${ranks} $<TARGET_FILE:mpi_adapter>)
endforeach()

# The object is made with any MPI, so that the linter knows how to compile it.
add_library(sessions_host OBJECT sessions.c)
target_link_libraries(sessions_host PUBLIC rklcond::mpi m)
if(MPI_C_VERSION VERSION_GREATER_EQUAL 4)
  add_executable(mpi_sessions)
  target_link_libraries(mpi_sessions PRIVATE sessions_host)
  rklcond_add_mpi_test(mpi.sessions 2 $<TARGET_FILE:mpi_sessions>)
endif()

if(RKLCOND_FORTRAN AND MPI_Fortran_HAVE_F77_HEADER)
  add_executable(mpi_fortran from_fortran.f90 from_fortran_77.f90 ../fortran/checks.f90)
  target_link_libraries(mpi_fortran PRIVATE rklcond::fortran rklcond::mpi MPI::MPI_Fortran)
  rklcond_add_mpi_test(mpi.from_fortran 3 $<TARGET_FILE:mpi_fortran>)
endif()
