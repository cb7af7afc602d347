/* Counts the adapter's MPI calls, and makes them fail, through MPI's profiling interface. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

struct Spy {
  long sends, doubles_sent, reductions, communicators;
  long waits, sends_under_way; /* a wait ends a round of messages */
  int fail_sends, fail_reductions;
  long spared_sends; /* so many succeed before fail_sends takes effect */
};
extern struct Spy spy;

#ifdef __cplusplus
}
#endif
