#include "stopwatch.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { kMostStretches = 1 << 16, kMostReceives = 64 };

/* Shorter stretches are put together, since each sleep costs the simulator as much as a message. */
static const double kShortestSleep = 1e-6;

typedef struct {
  void *buffer;
  size_t bytes;
} Receive;

/* The simulator gives each rank its own copy of this. */
static struct {
  Mode mode;
  int has_recorded;
  Traffic traffic;
  Times times;
  double least[kMostStretches]; /* seconds of work before each MPI call, and after the last */
  int stretch, stretches;
  clockid_t clock;
  double began, clock_cost;
  double owed; /* work that has not been slept for yet */
  Receive pending[kMostReceives];
  int receives;
  char *tape; /* all that arrived in the recorded advance */
  size_t position;
} watch;

void require(int condition, const char *message) {
  if (condition) return;
  fprintf(stderr, "scaling: %s\n", message);
  MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  exit(EXIT_FAILURE);
}

static double seconds_on(clockid_t clock) {
  struct timespec now;
  /* The brackets avoid the macro with which SimGrid puts in its own clock. */
  (clock_gettime)(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double processor_seconds(void) { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }

/* Replays take turns with two clocks, as each can only overstate the work. The processor's clock
 * needs a system call, which slows a short stretch after it. The wall clock needs none, but runs on
 * while another program has the core. */
static void change_clock(void) {
  watch.clock = watch.clock == CLOCK_MONOTONIC ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
  watch.clock_cost = INFINITY;
  for (int n = 0; n < 100; ++n) {
    const double before = seconds_on(watch.clock);
    watch.clock_cost = fmin(watch.clock_cost, seconds_on(watch.clock) - before);
  }
}

static void sleep_for(double seconds) {
  const struct timespec pause = {(time_t)seconds, (long)(1e9 * fmod(seconds, 1))};
  nanosleep(&pause, NULL);
}

/* A barrier would let the ranks go at slightly different times. */
void start_together(void) {
  double start = MPI_Wtime() + 1e-3;
  MPI_Bcast(&start, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  sleep_for(fmax(0, start - MPI_Wtime()));
}

static void begin_work(void) {
  if (watch.mode == kReplay) watch.began = seconds_on(watch.clock);
}

static void end_work(void) {
  if (watch.mode == kStopped) return;
  require(watch.stretch < kMostStretches, "the advance makes too many MPI calls to time");
  double *least = &watch.least[watch.stretch++];
  if (watch.mode == kRecord) *least = INFINITY;
  if (watch.mode == kReplay) {
    *least = fmin(*least, fmax(0, seconds_on(watch.clock) - watch.began - watch.clock_cost));
  }
  if (watch.mode == kCharge) {
    watch.owed += *least;
    if (watch.owed < kShortestSleep) return;
    sleep_for(watch.owed);
    watch.times.work += watch.owed;
    watch.owed = 0;
  }
}

/* Copies what has just arrived to the tape, or in a replay from it. */
static void arrive(void *buffer, size_t bytes) {
  if (bytes == 0) return;
  if (watch.mode == kRecord) {
    char *longer = realloc(watch.tape, watch.position + bytes);
    require(longer != NULL, "out of memory");
    watch.tape = longer;
    memcpy(watch.tape + watch.position, buffer, bytes);
  }
  if (watch.mode == kReplay) memcpy(buffer, watch.tape + watch.position, bytes);
  watch.position += bytes;
}

static size_t size_of(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return (size_t)count * (size_t)size;
}

void stopwatch_start(Mode mode) {
  if (mode == kRecord) watch.has_recorded = 1;
  if (mode == kReplay) change_clock();
  watch.mode = mode;
  watch.stretch = watch.receives = 0;
  watch.position = 0;
  watch.times = (Times){0, 0, 0};
  begin_work();
}

void stopwatch_stop(void) {
  end_work();
  if (watch.mode == kRecord) watch.stretches = watch.stretch;
  require(watch.mode == kStopped || watch.stretch == watch.stretches,
          "the same advance made a different number of MPI calls");
  watch.mode = kStopped;
}

void stopwatch_share(void) {
  MPI_Bcast(&watch.stretches, 1, MPI_INT, 0, MPI_COMM_WORLD);
  MPI_Bcast(watch.least, watch.stretches, MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

Traffic recorded_traffic(void) { return watch.traffic; }
Times charged_times(void) { return watch.times; }

/* ---- The calls that the adapter makes during an advance -------------------------------- */

/* Only the rank that reports reads the simulated clock, which is slow to read. */
static double simulated_seconds(void) {
  return watch.mode == kCharge && watch.has_recorded ? PMPI_Wtime() : 0;
}

/* Ends a stretch of work, makes the real call except in a replay, and adds up its simulated time.
 */
#define PASS_ON(call, account)                                     \
  end_work();                                                      \
  const double entered = simulated_seconds();                      \
  const int result = watch.mode == kReplay ? MPI_SUCCESS : (call); \
  watch.times.account += simulated_seconds() - entered

int MPI_Isend(const void *buffer, int count, MPI_Datatype type, int rank, int tag, MPI_Comm comm,
              MPI_Request *request) {
  PASS_ON(PMPI_Isend(buffer, count, type, rank, tag, comm, request), messages);
  if (watch.mode == kRecord) {
    ++watch.traffic.messages;
    watch.traffic.bytes += (double)size_of(count, type);
  }
  begin_work();
  return result;
}

int MPI_Irecv(void *buffer, int count, MPI_Datatype type, int rank, int tag, MPI_Comm comm,
              MPI_Request *request) {
  PASS_ON(PMPI_Irecv(buffer, count, type, rank, tag, comm, request), messages);
  if (watch.mode == kRecord || watch.mode == kReplay) {
    require(watch.receives < kMostReceives, "too many receives are pending");
    watch.pending[watch.receives++] = (Receive){buffer, size_of(count, type)};
  }
  begin_work();
  return result;
}

int MPI_Recv(void *buffer, int count, MPI_Datatype type, int rank, int tag, MPI_Comm comm,
             MPI_Status *status) {
  PASS_ON(PMPI_Recv(buffer, count, type, rank, tag, comm, status), messages);
  arrive(buffer, size_of(count, type));
  arrive(status, sizeof *status);
  begin_work();
  return result;
}

/* The adapter waits for all of a round's messages at once. */
int MPI_Waitall(int count, MPI_Request requests[], MPI_Status *statuses) {
  PASS_ON(PMPI_Waitall(count, requests, statuses), messages);
  for (int n = 0; n < watch.receives; ++n) arrive(watch.pending[n].buffer, watch.pending[n].bytes);
  watch.receives = 0;
  if (statuses != MPI_STATUSES_IGNORE) arrive(statuses, (size_t)count * sizeof *statuses);
  if (watch.mode == kRecord) ++watch.traffic.waits;
  begin_work();
  return result;
}

int MPI_Allreduce(const void *input, void *output, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm comm) {
  PASS_ON(PMPI_Allreduce(input, output, count, type, operation, comm), reductions);
  arrive(output, size_of(count, type));
  if (watch.mode == kRecord) ++watch.traffic.reductions;
  begin_work();
  return result;
}
