/* Callbacks: what they receive, and that a failure at any call is an error that changes nothing. */
#include <math.h>
#include <string.h>

#include "fixture.h"

typedef struct {
  int calls, failing_call, releases;
  double bad_value; /* if not 0, the failing call returns this as though it had succeeded */
} Script;

static int outcome(void *context, double *result) {
  Script *script = context;
  if (++script->calls != script->failing_call) return 0;
  if (script->bad_value != 0) {
    *result = script->bad_value;
    return 0;
  }
  rklc_set_error("the host gave up");
  return 1;
}

static int power_law(void *context, int j, int k, int count, const double *temperature,
                     double *kappa_par, double *kappa_perp) {
  assert_true(j >= 0 && j < NY && k >= 0 && k < NZ && count == NX);
  for (int i = 0; i < count; ++i) {
    kappa_par[i] = 0.3 * pow(temperature[i], 2.5);
    kappa_perp[i] = 0.01 * pow(temperature[i], 2.5);
  }
  return outcome(context, (j % 2 ? kappa_par : kappa_perp) + count - 1);
}

static int wall(void *context, double time, const double x[3], double *temperature) {
  assert_true(time >= 0 && time <= TAU * (1 + 1e-14) && x[2] == kFaces[2][NZ]);
  *temperature = 1.2;
  return outcome(context, temperature);
}

/* The block is its own neighbour along the first axis. */
static int wrap_round(void *context, int axis, int count, const double *send_low,
                      const double *send_high, double *receive_low, double *receive_high) {
  if (axis == 0) {
    assert_int_equal(count, (NY + 2) * (NZ + 2));
    memcpy(receive_low, send_high, count * sizeof(double));
    memcpy(receive_high, send_low, count * sizeof(double));
  } else {
    assert_true(!send_low && !send_high && !receive_low && !receive_high);
  }
  return outcome(context, NULL);
}

static int reduce_alone(void *context, int operation, int count, double *values) {
  assert_true(operation == RKLC_REQUEST_MAX || operation == RKLC_REQUEST_SUM);
  assert_in_range(count, 1, RKLC_MAX_REDUCTION);
  return outcome(context, values);
}

static void release(void *context) { ++((Script *)context)->releases; }

/* Fails the first call, then the second and so on, until the advance gets through. */
static void fail_each_call(Fixture *f, Script *script, int values_too) {
  const double bad_values[] = {0, NAN, -1, INFINITY};
  double before[CELLS], undisturbed[CELLS];
  memcpy(before, f->pressure, sizeof before);
  *script = (Script){0};
  OK(rklc_advance(f->s, 0, TAU));
  memcpy(undisturbed, f->pressure, sizeof before);
  memcpy(f->pressure, before, sizeof before);
  for (int call = 1;; ++call) {
    *script = (Script){0, call, 0, values_too ? bad_values[call % 4] : 0};
    const int status = rklc_advance(f->s, 0, TAU);
    if (script->calls < call) {
      OK(status);
      break;
    }
    const char *words[] = {script->bad_value == 0 ? "the host gave up" : NULL, NULL};
    expect_status(status, RKLC_ERROR_CALLBACK, words, __FILE__, __LINE__);
    assert_memory_equal(f->pressure, before, sizeof before);
  }
  assert_true(script->calls > 3);
  assert_memory_equal(f->pressure, undisturbed, sizeof before);
}

static void conductivity_callback(void **state) {
  Fixture *f = *state;
  Script script;
  OK(rklc_set_conductivity_callback(f->s, power_law, &script));
  fail_each_call(f, &script, 1);
}

static void the_power_law_replaces_the_callback(void **state) {
  Fixture *f = *state;
  Script script = {0};
  OK(rklc_set_conductivity_callback(f->s, power_law, &script));
  OK(rklc_set_conductivity(f->s, 0.3, 0.01, 2.5));
  expect_answer(f);
  assert_int_equal(script.calls, 0);
}

static void boundary_callback(void **state) {
  Fixture *f = *state;
  Script script;
  double start[CELLS], answer[CELLS];
  memcpy(start, f->pressure, sizeof start);
  OK(rklc_set_boundary_temperature(f->s, 2, 1, 1.2));
  OK(rklc_advance(f->s, 0, TAU));
  memcpy(answer, f->pressure, sizeof answer);
  memcpy(f->pressure, start, sizeof start);
  OK(rklc_set_boundary_callback(f->s, 2, 1, wall, &script));
  fail_each_call(f, &script, 1);
  for (int n = 0; n < CELLS; ++n) expect_close(f->pressure[n], answer[n], 1e-13);
}

static void communication_callbacks(void **state) {
  Fixture *f = *state;
  Script script;
  for (int side = 0; side < 2; ++side) OK(rklc_set_boundary(f->s, 0, side, RKLC_NEIGHBOUR));
  OK(rklc_set_communication(f->s, wrap_round, reduce_alone, NULL, &script));
  fail_each_call(f, &script, 0);
  assert_memory_equal(f->pressure, f->answer, sizeof f->answer);
}

static void each_context_is_released_once(void **state) {
  Fixture *f = *state;
  Script first = {0}, second = {0}, refused = {0};
  OK(rklc_set_communication(f->s, wrap_round, reduce_alone, release, &first));
  REFUSED(rklc_set_communication(f->s, wrap_round, NULL, release, &refused), ARGUMENT, "reduce");
  assert_int_equal(first.releases, 0);
  OK(rklc_set_communication(f->s, NULL, NULL, NULL, NULL));
  expect_answer(f);
  OK(rklc_set_communication(f->s, wrap_round, reduce_alone, release, &second));
  rklc_destroy(f->s);
  f->s = NULL;
  assert_true(first.releases == 1 && second.releases == 1 && refused.releases == 0);
  assert_int_equal(first.calls, 0);
}

int run_callbacks(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(conductivity_callback), FIXTURE_TEST(the_power_law_replaces_the_callback),
      FIXTURE_TEST(boundary_callback), FIXTURE_TEST(communication_callbacks),
      FIXTURE_TEST(each_context_is_released_once)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
