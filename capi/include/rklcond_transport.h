/* How a mesh reaches other processes. rklc_mpi_attach_mesh is built on this, so only a host with a
 * message layer of its own needs it. */
#ifndef RKLCOND_TRANSPORT_H
#define RKLCOND_TRANSPORT_H

#include "rklcond.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The callbacks are called on the thread that called the library. Each returns 0 on success. One
 * that fails must first end the receives that are under way, since their buffers may be freed. The
 * buffers of unfinished sends stay allocated. */
typedef struct {
  int rank, ranks; /* this process, counted from 0, and how many there are */
  void *context;

  /* Start a message to or from another rank, as MPI_Isend and MPI_Irecv do. Between two calls of
   * wait there is at most one each way for a pair of ranks, and both know its length. */
  int (*start_send)(void *context, int rank, int count, const double *values);
  int (*start_receive)(void *context, int rank, int count, double *values);

  /* Completes all messages that this rank has started. It is not collective. */
  int (*wait)(void *context);

  /* Collective. Replaces the first `maxima` of the values by their maxima over all ranks, and the
   * rest by their sums. Those are whole numbers, so any order of adding gives the same bits. */
  int (*reduce)(void *context, int maxima, int count, double *values);

  /* Collective. values has room for counts[0] numbers of rank 0, then counts[1] of rank 1, and so
   * on. This rank's are in place; the callback fills in the others, as MPI_Allgatherv does. */
  int (*gather)(void *context, const int *counts, double *values);

  /* Frees the context when it is replaced or the mesh is destroyed. May be NULL. */
  void (*release)(void *context);
} rklc_transport;

/* Makes the mesh's tasks collective. The struct is copied. With NULL the mesh stands alone again.
 */
RKLC_API int rklc_mesh_set_transport(rklc_mesh *m, const rklc_transport *transport);

#ifdef __cplusplus
}
#endif

#endif
