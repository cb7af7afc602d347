/* The adapter's entry point for Fortran, with or without the module. */
#include "../fortran/f77.h"
#include "rklcond_mpi.h"

RKLC_API int rklc_mpi_attach_(const int64_t *s, const int *comm, const int *neighbours) {
  return rklc_mpi_attach_fortran(solver(s), *comm, neighbours);
}
