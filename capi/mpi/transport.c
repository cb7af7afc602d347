/* The callbacks of rklcond_transport.h, over MPI. */
#include <stdlib.h>

#include "support.h"

/* Reductions of both kinds travel as pairs, so that one MPI_Allreduce serves them: a value, and 1
 * if it is to be summed. MPI may cut an array of pairs anywhere. */
typedef struct {
  double value, is_sum;
} Term;

typedef struct {
  MPI_Comm comm;
  MPI_Datatype term;
  MPI_Op combine;
#ifdef MPI_SESSION_NULL
  MPI_Session session; /* of our own, if the host has not called MPI_Init */
#endif
  int ranks, posted, failures;
  MPI_Request *requests; /* a send and a receive for each rank, at most */
  char *is_send;
  MPI_Status *statuses;
  int *offsets;
  Term terms[RKLC_MAX_REDUCTION];
} Carrier;

#ifdef MPI_SESSION_NULL

/* Nothing tells whether the host's session has ended. One of our own keeps MPI running until the
 * carrier is freed. */
static int open_session(Carrier *link) {
  link->session = MPI_SESSION_NULL;
  if (world_has_started()) return RKLC_OK;
  return check(MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_RETURN, &link->session),
               "MPI_Session_init");
}
static int has_session(const Carrier *link) { return link->session != MPI_SESSION_NULL; }
static void close_session(Carrier *link) {
  if (has_session(link)) MPI_Session_finalize(&link->session);
}

#else

static int open_session(Carrier *link) { return (void)link, RKLC_OK; }
static int has_session(const Carrier *link) { return (void)link, 0; }
static void close_session(Carrier *link) { (void)link; }

#endif

static int is_running(const Carrier *link) { return has_session(link) || !world_has_ended(); }

int rklcond_transport_is_running(const rklc_transport *transport) {
  return is_running(transport->context);
}

int *rklcond_transport_failures(const rklc_transport *transport) {
  return &((Carrier *)transport->context)->failures;
}

static void combine_terms(void *from, void *into, int *count, MPI_Datatype *type) {
  const Term *a = from;
  Term *b = into;
  (void)type;
  for (int n = 0; n < *count; ++n) {
    if (a[n].is_sum != 0) {
      b[n].value += a[n].value;
    } else if (a[n].value > b[n].value) {
      b[n].value = a[n].value;
    }
  }
}

/* After a failure the buffers may be freed, so nothing may be left that writes to them. */
static int abandon(Carrier *link, int status) {
  for (int n = 0; n < link->posted; ++n) {
    if (link->is_send[n]) leave_send(&link->requests[n]);
    if (link->requests[n] != MPI_REQUEST_NULL) MPI_Cancel(&link->requests[n]);
  }
  MPI_Waitall(link->posted, link->requests, link->statuses);
  link->posted = 0;
  ++link->failures;
  return status;
}

static int note_request(Carrier *link, int result, char is_send) {
  if (result != MPI_SUCCESS)
    return abandon(link, check(result, is_send ? "MPI_Isend" : "MPI_Irecv"));
  link->is_send[link->posted++] = is_send;
  return RKLC_OK;
}

static int start_send(void *context, int rank, int count, const double *values) {
  Carrier *link = context;
  const int tag = tag_of(kTransportTag, link->failures);
  MPI_Request *request = &link->requests[link->posted];
  return note_request(link, MPI_Isend(values, count, MPI_DOUBLE, rank, tag, link->comm, request),
                      1);
}

static int start_receive(void *context, int rank, int count, double *values) {
  Carrier *link = context;
  const int tag = tag_of(kTransportTag, link->failures);
  MPI_Request *request = &link->requests[link->posted];
  return note_request(link, MPI_Irecv(values, count, MPI_DOUBLE, rank, tag, link->comm, request),
                      0);
}

static int wait_for_messages(void *context) {
  Carrier *link = context;
  const int result = wait_for_all(link->posted, link->requests, link->statuses);
  if (result != MPI_SUCCESS) return abandon(link, check(result, "the exchange of messages"));
  link->posted = 0;
  return RKLC_OK;
}

/* Every task starts with a reduction, so this is where a call after MPI_Finalize is caught. */
static int reduce_terms(void *context, int maxima, int count, double *values) {
  Carrier *link = context;
  if (!is_running(link)) return not_running(RKLC_ERROR_CALLBACK);
  if (maxima == 0 || maxima == count) {
    return check(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                               maxima == 0 ? MPI_SUM : MPI_MAX, link->comm),
                 "MPI_Allreduce");
  }
  for (int n = 0; n < count; ++n) link->terms[n] = (Term){values[n], n >= maxima};
  const int result =
      MPI_Allreduce(MPI_IN_PLACE, link->terms, count, link->term, link->combine, link->comm);
  for (int n = 0; n < count; ++n) values[n] = link->terms[n].value;
  return check(result, "MPI_Allreduce");
}

static int gather(void *context, const int *counts, double *values) {
  Carrier *link = context;
  link->offsets[0] = 0;
  for (int n = 1; n < link->ranks; ++n) link->offsets[n] = link->offsets[n - 1] + counts[n - 1];
  return check(MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, values, counts, link->offsets,
                              MPI_DOUBLE, link->comm),
               "MPI_Allgatherv");
}

static void free_carrier(void *context) {
  Carrier *link = context;
  if (is_running(link)) { /* else MPI_Finalize has freed these */
    if (link->combine != MPI_OP_NULL) MPI_Op_free(&link->combine);
    if (link->term != MPI_DATATYPE_NULL) MPI_Type_free(&link->term);
    /* MPI would give a freed communicator's context to the next, with any messages left in it. */
    if (link->comm != MPI_COMM_NULL && link->failures == 0) MPI_Comm_free(&link->comm);
  }
  close_session(link);
  free(link->requests);
  free(link->is_send);
  free(link->statuses);
  free(link->offsets);
  free(link);
}

static int set_up_carrier(Carrier *link, MPI_Comm comm) {
  link->comm = comm;
  link->term = MPI_DATATYPE_NULL;
  link->combine = MPI_OP_NULL;
  int status = open_session(link);
  if (status != RKLC_OK) return status;
  MPI_Comm_size(comm, &link->ranks);
  link->requests = calloc(2 * (size_t)link->ranks, sizeof(MPI_Request));
  link->is_send = calloc(2 * (size_t)link->ranks, 1);
  link->statuses = calloc(2 * (size_t)link->ranks, sizeof(MPI_Status));
  link->offsets = calloc((size_t)link->ranks, sizeof(int));
  if (!link->requests || !link->is_send || !link->statuses || !link->offsets)
    return fail(RKLC_ERROR_MEMORY, "out of memory");
  status = check(MPI_Type_contiguous(2, MPI_DOUBLE, &link->term), "MPI_Type_contiguous");
  if (status == RKLC_OK) status = check(MPI_Type_commit(&link->term), "MPI_Type_commit");
  if (status != RKLC_OK) return status;
  return check(MPI_Op_create(combine_terms, 1, &link->combine), "MPI_Op_create");
}

int rklcond_open_transport(MPI_Comm comm, rklc_transport *transport) {
  Carrier *link = calloc(1, sizeof *link);
  if (!link) return fail(RKLC_ERROR_MEMORY, "out of memory");
  const int status = set_up_carrier(link, comm);
  if (status != RKLC_OK) {
    link->comm = MPI_COMM_NULL;
    free_carrier(link);
    return status;
  }
  *transport = (rklc_transport){
      0,      link->ranks, link, start_send, start_receive, wait_for_messages, reduce_terms,
      gather, free_carrier};
  MPI_Comm_rank(comm, &transport->rank);
  return RKLC_OK;
}
