/* One solver a rank. Where the ranks form a grid, the solver is told which lie beyond its edges and
 * corners too, and fills a halo in one round of messages. Otherwise a pair of communication
 * callbacks fills it axis by axis. */
#include "rklcond_mpi.h"

#include <stdlib.h>
#include <string.h>

#include "support.h"

typedef struct {
  MPI_Comm comm;
  int neighbours[6];
  rklc_transport transport;
} Link;

static int exchange_halo(void *context, int axis, int count, const double *send_low,
                         const double *send_high, double *receive_low, double *receive_high) {
  Link *link = context;
  int *const failures = rklcond_transport_failures(&link->transport);
  const double *send[2] = {send_low, send_high};
  double *receive[2] = {receive_low, receive_high};
  MPI_Request requests[2];
  MPI_Status statuses[2];
  int posted = 0;
  int status = RKLC_OK;
  if (!rklcond_transport_is_running(&link->transport)) return not_running(RKLC_ERROR_CALLBACK);

  for (int side = 0; side < 2; ++side) {
    if (send[side] && link->neighbours[2 * axis + side] == MPI_PROC_NULL) {
      return fail(RKLC_ERROR_CALLBACK,
                  "side %d of axis %d is RKLC_NEIGHBOUR, but rklc_mpi_attach had no rank for it",
                  side, axis);
    }
  }
  /* MPI cannot call a send back, so after a failure this copy must outlive the solver. */
  double *const copy = malloc(2 * sizeof *copy * (size_t)count);
  if (!copy) return fail(RKLC_ERROR_MEMORY, "out of memory");
  for (int side = 0; side < 2 && status == RKLC_OK; ++side) {
    if (!send[side]) continue;
    double *const layer = copy + (size_t)side * count;
    memcpy(layer, send[side], sizeof *layer * (size_t)count);
    status = check(MPI_Isend(layer, count, MPI_DOUBLE, link->neighbours[2 * axis + side],
                             tag_of(side ? kTowardsHigh : kTowardsLow, *failures), link->comm,
                             &requests[posted]),
                   "MPI_Isend");
    if (status == RKLC_OK) ++posted;
  }
  /* The receives block, because MPICH gives the error of a wait to MPI_COMM_WORLD, which aborts. */
  const int sent = status == RKLC_OK;
  for (int side = 0; side < 2 && sent; ++side) {
    if (!send[side]) continue;
    const int rank = link->neighbours[2 * axis + side];
    MPI_Status message;
    const int result =
        MPI_Recv(receive[side], count, MPI_DOUBLE, rank,
                 tag_of(side ? kTowardsLow : kTowardsHigh, *failures), link->comm, &message);
    int received = count;
    if (result == MPI_SUCCESS) MPI_Get_count(&message, MPI_DOUBLE, &received);
    if (status == RKLC_OK) status = check(result, "the halo exchange");
    if (status == RKLC_OK && received != count) {
      status = fail(RKLC_ERROR_CALLBACK,
                    "rank %d sent a halo of %d numbers along axis %d, where %d were due; "
                    "neighbours must have the same number of cells along their common side",
                    rank, received, axis, count);
    }
  }
  if (status == RKLC_OK)
    status = check(wait_for_all(posted, requests, statuses), "the halo exchange");
  /* NOLINTBEGIN(clang-analyzer-unix.Malloc): the sends that are left keep their copy */
  if (status == RKLC_OK || posted == 0) free(copy);
  if (status != RKLC_OK) ++*failures;
  while (posted > 0) leave_send(&requests[--posted]);
  return status;
  /* NOLINTEND(clang-analyzer-unix.Malloc) */
}

static int reduce(void *context, int operation, int count, double *values) {
  const Link *link = context;
  if (!rklcond_transport_is_running(&link->transport)) return not_running(RKLC_ERROR_CALLBACK);
  return check(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                             operation == RKLC_REQUEST_MAX ? MPI_MAX : MPI_SUM, link->comm),
               "MPI_Allreduce");
}

static void release(void *context) {
  Link *link = context;
  close_transport(link->comm, &link->transport);
  free(link);
}

/* Checks that the rank beyond each side names this one on its opposite side; a one-sided link
 * would otherwise hang the first advance. all holds the six neighbours of every rank. */
static int check_neighbours(const int *all, int size) {
  for (int rank = 0; rank < size; ++rank) {
    for (int n = 0; n < 6; ++n) {
      const int other = all[6 * (size_t)rank + n];
      if (other == MPI_PROC_NULL) continue;
      if (other < 0 || other >= size) {
        return fail(RKLC_ERROR_ARGUMENT,
                    "neighbours[%d] is %d on rank %d; it must be 0 to %d, or MPI_PROC_NULL", n,
                    other, rank, size - 1);
      }
    }
  }
  for (int rank = 0; rank < size; ++rank) {
    for (int n = 0; n < 6; ++n) {
      const int other = all[6 * (size_t)rank + n];
      if (other != MPI_PROC_NULL && all[6 * (size_t)other + (n ^ 1)] != rank) {
        return fail(RKLC_ERROR_ARGUMENT,
                    "neighbours[%d] is %d on rank %d, so neighbours[%d] must be %d on rank %d", n,
                    other, rank, n ^ 1, rank, other);
      }
    }
  }
  return RKLC_OK;
}

static int step_from(const int *all, int rank, int side) {
  return rank == MPI_PROC_NULL ? rank : all[6 * (size_t)rank + side];
}

/* Whether steps along two axes lead to the same rank in either order, and to none only if one of
 * the two sides has no neighbour. That is not so round a hole in the domain, or at an inner corner.
 */
static int ranks_form_a_grid(const int *all, int size) {
  for (int rank = 0; rank < size; ++rank) {
    for (int a = 0; a < 4; ++a) {
      for (int b = (a / 2 + 1) * 2; b < 6; ++b) {
        const int first = step_from(all, rank, a), second = step_from(all, rank, b);
        const int across = step_from(all, first, b);
        const int at_boundary = first == MPI_PROC_NULL || second == MPI_PROC_NULL;
        if (across != step_from(all, second, a) || (across == MPI_PROC_NULL && !at_boundary))
          return 0;
      }
    }
  }
  return 1;
}

static int set_neighbourhood(rklc_solver *s, const Link *link, const int *all) {
  rklc_transport borrowed = link->transport;
  int ranks[27];
  borrowed.release = NULL;
  for (int n = 0; n < 27; ++n) {
    int rank = borrowed.rank;
    for (int axis = 0, digits = n; axis < 3; ++axis, digits /= 3) {
      if (digits % 3 != 1) rank = step_from(all, rank, 2 * axis + digits % 3 / 2);
    }
    ranks[n] = rank == MPI_PROC_NULL ? -1 : rank;
  }
  return rklc_private_set_neighbourhood(s, &borrowed, ranks);
}

static int mark_neighbours(rklc_solver *s, const int neighbours[6]) {
  int status = RKLC_OK;
  for (int n = 0; n < 6 && status == RKLC_OK; ++n) {
    if (neighbours[n] != MPI_PROC_NULL) status = rklc_set_boundary(s, n / 2, n % 2, RKLC_NEIGHBOUR);
  }
  return status;
}

int rklc_mpi_attach(rklc_solver *s, MPI_Comm comm, const int neighbours[6]) {
  MPI_Comm copy = MPI_COMM_NULL;
  int size = 0;
  int attached = 0;
  int status = rklc_private_require_outside_callbacks(s, NULL);
  if (status == RKLC_OK) status = private_copy(comm, &copy);
  if (status != RKLC_OK) return status;
  MPI_Comm_size(copy, &size);

  rklc_transport transport = {0};
  Link *link = malloc(sizeof *link);
  int *all = malloc(6 * sizeof *all * (size_t)size);
  status = rklcond_open_transport(copy, &transport);
  if (!link || !all) status = fail(RKLC_ERROR_MEMORY, "out of memory");
  if (!s) status = fail(RKLC_ERROR_ARGUMENT, "the solver is NULL");
  if (!neighbours) status = fail(RKLC_ERROR_ARGUMENT, "neighbours is NULL");
  status = agree(status, copy, __func__);
  if (status == RKLC_OK && link && all && neighbours) {
    link->comm = copy;
    link->transport = transport;
    for (int n = 0; n < 6; ++n) link->neighbours[n] = neighbours[n];
    status = check(MPI_Allgather(neighbours, 6, MPI_INT, all, 6, MPI_INT, copy), "MPI_Allgather");
    if (status == RKLC_OK) status = check_neighbours(all, size);
    if (status == RKLC_OK) status = agree(mark_neighbours(s, neighbours), copy, __func__);
    if (status == RKLC_OK) status = rklc_set_communication(s, exchange_halo, reduce, release, link);
    attached = status == RKLC_OK;
    if (attached && ranks_form_a_grid(all, size) &&
        agree(set_neighbourhood(s, link, all), copy, __func__) != RKLC_OK) {
      /* A rank has no memory for that, so all keep to the callbacks. */
      status = rklc_set_communication(s, exchange_halo, reduce, release, link);
    }
  }
  free(all);
  if (!attached) {
    close_transport(copy, &transport);
    free(link);
  }
  return status;
}

int rklc_mpi_attach_fortran(rklc_solver *s, int comm, const int neighbours[6]) {
  MPI_Comm in_c = MPI_COMM_NULL;
  const int status = from_fortran_handle(comm, &in_c);
  return status == RKLC_OK ? rklc_mpi_attach(s, in_c, neighbours) : status;
}
