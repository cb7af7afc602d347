/* The step-by-step form of a task, served by hand for a block that is its own neighbour. */
#include "fixture.h"

enum { LAYER = (NY + 2) * (NZ + 2) };

static void begin(const Fixture *f, int task) {
  for (int side = 0; side < 2; ++side) OK(rklc_set_boundary(f->s, 0, side, RKLC_NEIGHBOUR));
  OK(rklc_begin(f->s, task, 0, TAU));
}

static int next(rklc_solver *s) {
  int request = -1;
  OK(rklc_next(s, &request));
  return request;
}

static void serve(rklc_solver *s, int request) {
  int axis = 0, shape[3];
  double values[RKLC_MAX_REDUCTION];
  OK(rklc_get_request_shape(s, &axis, shape));
  if (request != RKLC_REQUEST_HALO) {
    assert_true(axis == -1 && shape[1] == 1 && shape[2] == 1);
    assert_in_range(shape[0], 1, RKLC_MAX_REDUCTION);
    OK(rklc_read_reduction(s, values));
    OK(rklc_write_reduction(s, values));
    return;
  }
  for (int d = 0; d < 3; ++d) assert_int_equal(shape[d], d == axis ? 1 : kCells[d] + 2);
  for (int side = 0; side < 2 && axis == 0; ++side) {
    OK(rklc_read_halo(s, side, values));
    OK(rklc_write_halo(s, 1 - side, values));
  }
}

/* Serves requests until one of the wanted kind is pending. */
static void run_until(rklc_solver *s, int wanted) {
  for (int request = next(s); request != wanted; request = next(s)) serve(s, request);
}

static void finish(Fixture *f) {
  run_until(f->s, RKLC_REQUEST_DONE);
  assert_memory_equal(f->pressure, f->answer, sizeof f->answer);
}

static void served_requests_give_the_same_bits(void **state) {
  Fixture *f = *state;
  double alone = 0, served = 0;
  OK(rklc_compute_dt(f->s, &alone));
  begin(f, RKLC_TASK_DT);
  run_until(f->s, RKLC_REQUEST_DONE);
  OK(rklc_get_stat(f->s, "dt_p", &served));
  assert_true(served == alone);
  begin(f, RKLC_TASK_HEAT_FLUX);
  run_until(f->s, RKLC_REQUEST_DONE);
  begin(f, RKLC_TASK_ADVANCE);
  finish(f);
}

static void an_abandoned_task_leaves_no_trace(void **state) {
  Fixture *f = *state;
  begin(f, RKLC_TASK_ADVANCE);
  REFUSED(rklc_set_real(f->s, "gamma", 2), SETUP, "under way");
  for (int rounds = 1, done = 0; !done; ++rounds) {
    OK(rklc_begin(f->s, RKLC_TASK_ADVANCE, 0, TAU));
    for (int round = 0; round < rounds && !done; ++round) {
      const int request = next(f->s);
      done = request == RKLC_REQUEST_DONE;
      if (!done) serve(f->s, request);
    }
  }
  assert_memory_equal(f->pressure, f->answer, sizeof f->answer);
}

static void calls_outside_a_task(void **state) {
  Fixture *f = *state;
  int number = 0, shape[3];
  double values[RKLC_MAX_REDUCTION] = {0};
  REFUSED(rklc_begin(f->s, 3, 0, TAU), ARGUMENT, "task", "3", "RKLC_TASK_DT", "RKLC_TASK_ADVANCE",
          "RKLC_TASK_HEAT_FLUX");
  REFUSED(rklc_next(f->s, &number), SETUP, "rklc_begin");
  REFUSED(rklc_get_request_shape(f->s, &number, shape), SETUP, "request");
  REFUSED(rklc_read_halo(f->s, 0, values), SETUP, "request");
  REFUSED(rklc_write_halo(f->s, 0, values), SETUP, "request");
  REFUSED(rklc_copy_halo(f->s, 0, f->s), SETUP, "request");
  REFUSED(rklc_read_reduction(f->s, values), SETUP, "request");
  REFUSED(rklc_write_reduction(f->s, values), SETUP, "request");
  REFUSED(rklc_reduce_blocks(&f->s, 1), SETUP, "request");
  expect_answer(f);
}

static void wrong_calls_during_a_halo_request(void **state) {
  Fixture *f = *state;
  double values[LAYER] = {0};
  begin(f, RKLC_TASK_ADVANCE);
  run_until(f->s, RKLC_REQUEST_HALO);
  REFUSED(rklc_read_halo(f->s, 2, values), ARGUMENT, "side");
  REFUSED(rklc_write_halo(f->s, -1, values), ARGUMENT, "side");
  REFUSED(rklc_read_halo(f->s, 0, NULL), ARGUMENT, "layer");
  REFUSED(rklc_write_halo(f->s, 0, NULL), ARGUMENT, "layer");
  REFUSED(rklc_copy_halo(f->s, 0, NULL), ARGUMENT, "neighbour");
  REFUSED(rklc_read_reduction(f->s, values), SETUP, "request");
  REFUSED(rklc_next(f->s, NULL), ARGUMENT, "request");
  rklc_solver *idle = unbound_solver();
  REFUSED(rklc_copy_halo(f->s, 0, idle), SETUP, "neighbour");
  rklc_destroy(idle);
  serve(f->s, RKLC_REQUEST_HALO);
  finish(f);
}

static void wrong_calls_during_a_reduction(void **state) {
  Fixture *f = *state;
  double values[LAYER] = {0};
  begin(f, RKLC_TASK_ADVANCE);
  run_until(f->s, RKLC_REQUEST_MAX);
  REFUSED(rklc_read_halo(f->s, 0, values), SETUP, "request");
  REFUSED(rklc_read_reduction(f->s, NULL), ARGUMENT, "values");
  REFUSED(rklc_write_reduction(f->s, NULL), ARGUMENT, "values");
  REFUSED(rklc_reduce_blocks(&f->s, -1), ARGUMENT, "count");
  rklc_solver *blocks[2] = {f->s, NULL};
  REFUSED(rklc_reduce_blocks(blocks, 2), ARGUMENT, "NULL");
  blocks[1] = unbound_solver();
  REFUSED(rklc_reduce_blocks(blocks, 2), SETUP, "request");
  rklc_destroy(blocks[1]);
  OK(rklc_reduce_blocks(blocks, 1));
  finish(f);
}

int run_requests(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(served_requests_give_the_same_bits),
                                     FIXTURE_TEST(an_abandoned_task_leaves_no_trace),
                                     FIXTURE_TEST(calls_outside_a_task),
                                     FIXTURE_TEST(wrong_calls_during_a_halo_request),
                                     FIXTURE_TEST(wrong_calls_during_a_reduction)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
