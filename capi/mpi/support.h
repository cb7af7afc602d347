/* What both adapters share: turning MPI's failures into the library's, and attaching together. */
#ifndef RKLCOND_MPI_SUPPORT_H
#define RKLCOND_MPI_SUPPORT_H

#include <stdarg.h>
#include <stdio.h>

#include "../src/adapter.h"
#include "rklcond_mpi.h"
#include "rklcond_transport.h"

/* Open MPI 5 has sessions, although its MPI_VERSION is 3. */
#ifdef MPI_SESSION_NULL
enum { kHasSessions = 1 };
#else
enum { kHasSessions = 0 };
#endif

/* The tags of messages. A layer of a halo has that of its direction, which tells the two apart when
 * both neighbours along an axis are one rank. */
enum { kTowardsLow, kTowardsHigh, kTransportTag, kTags };

/* A failed round leaves sends that no later one may receive. MPI promises tags up to 32767. */
static inline int tag_of(int kind, int failures) {
  return kind + failures % (32767 / kTags) * kTags;
}

/* Whether the transport's MPI can still be called. */
int rklcond_transport_is_running(const rklc_transport *transport);

/* The count of the rounds that have failed on its communicator. */
int *rklcond_transport_failures(const rklc_transport *transport);

/* Not collective. If it succeeds, the transport owns the communicator, and its release frees it. */
int rklcond_open_transport(MPI_Comm comm, rklc_transport *transport);

static inline int fail(int code, const char *format, ...) {
  char text[MPI_MAX_ERROR_STRING + 200];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  rklc_set_error(text);
  return code;
}

static inline int check(int result, const char *call) {
  char text[MPI_MAX_ERROR_STRING] = "unknown error";
  int length = 0;
  if (result == MPI_SUCCESS) return RKLC_OK;
  MPI_Error_string(result, text, &length);
  return fail(RKLC_ERROR_CALLBACK, "%s failed: %s", call, text);
}

static inline int world_has_started(void) {
  int started = 0;
  MPI_Initialized(&started);
  return started;
}

static inline int world_has_ended(void) {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended;
}

static inline int not_running(int code) {
  return fail(code, "MPI is not running; make this call between MPI_Init and MPI_Finalize");
}

/* Returns MPI's code for the first request that failed. */
static inline int wait_for_all(int posted, MPI_Request *requests, MPI_Status *statuses) {
  int result = MPI_Waitall(posted, requests, statuses);
  for (int n = 0; n < posted && result == MPI_ERR_IN_STATUS; ++n) {
    const int error = statuses[n].MPI_ERROR;
    if (error != MPI_SUCCESS && error != MPI_ERR_PENDING) result = error;
  }
  return result;
}

/* After a failure, the other rank may never receive a send. Most MPIs cannot cancel one, and MPI 4
 * deprecates that, so a wait for it might never end. */
static inline void leave_send(MPI_Request *request) {
  if (*request != MPI_REQUEST_NULL) MPI_Request_free(request);
}

/* Makes one rank's failure everyone's, so that no rank goes on alone. */
static inline int agree(int status, MPI_Comm comm, const char *call) {
  struct {
    int status, rank;
  } worst = {status, 0};
  MPI_Comm_rank(comm, &worst.rank);
  const int result =
      check(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_2INT, MPI_MAXLOC, comm), "MPI_Allreduce");
  if (result != RKLC_OK) return result;
  if (worst.status == RKLC_OK) return status;
  char text[512];
  snprintf(text, sizeof text, "%s", rklc_last_error());
  MPI_Bcast(text, sizeof text, MPI_CHAR, worst.rank, comm);
  return fail(worst.status, "%s on rank %d: %s", call, worst.rank, text);
}

/* Frees a communicator, and the transport over it if that has been opened. */
static inline void close_transport(MPI_Comm comm, const rklc_transport *transport) {
  if (transport->release) {
    transport->release(transport->context);
  } else {
    MPI_Comm_free(&comm);
  }
}

/* A copy of the host's communicator, on which our messages never match the host's. Without
 * MPI_Init, any but the two predefined ones must be from a session. */
static inline int private_copy(MPI_Comm comm, MPI_Comm *copy) {
  const int from_session = kHasSessions && comm != MPI_COMM_WORLD && comm != MPI_COMM_SELF;
  if (world_has_ended() || !(world_has_started() || from_session))
    return not_running(RKLC_ERROR_SETUP);
  if (comm == MPI_COMM_NULL) return fail(RKLC_ERROR_ARGUMENT, "comm is MPI_COMM_NULL");
  int is_inter = 0;
  int status = check(MPI_Comm_test_inter(comm, &is_inter), "MPI_Comm_test_inter");
  if (is_inter) {
    return fail(RKLC_ERROR_ARGUMENT,
                "comm is an intercommunicator; give one whose single group holds all the blocks, "
                "such as MPI_Intercomm_merge makes");
  }
  if (status == RKLC_OK) status = check(MPI_Comm_dup(comm, copy), "MPI_Comm_dup");
  if (status == RKLC_OK) MPI_Comm_set_errhandler(*copy, MPI_ERRORS_RETURN);
  return status;
}

/* The conversion itself may abort if MPI is not running, and only MPI_Init can be seen from here.
 * The standard ABI of MPI 5 has no MPI_Comm_f2c. */
static inline int from_fortran_handle(int handle, MPI_Comm *comm) {
  if (world_has_ended()) return not_running(RKLC_ERROR_SETUP);
  if (!world_has_started()) {
    return fail(RKLC_ERROR_SETUP,
                "MPI_Init has not been called; from Fortran, a communicator of MPI Sessions needs "
                "it too");
  }
#ifdef MPI_ABI_VERSION
  *comm = MPI_Comm_fromint(handle);
#else
  *comm = MPI_Comm_f2c((MPI_Fint)handle);
#endif
  return RKLC_OK;
}

#endif
