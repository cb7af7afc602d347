/* Serves rklcond's halo and reduction requests with MPI, for hosts with one block a rank. */
#ifndef RKLCOND_MPI_H
#define RKLCOND_MPI_H

#include <mpi.h>

#include "rklcond.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Collective over comm. neighbours[2 * axis + side] is the rank beyond that side, this rank's own
 * included, or MPI_PROC_NULL at a physical boundary and on an unused axis. Sides with a rank become
 * RKLC_NEIGHBOUR boundaries. The communicator is duplicated, and rklc_destroy frees the copy. */
RKLC_API int rklc_mpi_attach(rklc_solver *s, MPI_Comm comm, const int neighbours[6]);

/* The same with a Fortran communicator handle. */
RKLC_API int rklc_mpi_attach_fortran(rklc_solver *s, int comm, const int neighbours[6]);

#ifdef __cplusplus
}
#endif

#endif
