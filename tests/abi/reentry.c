/* Calls on a solver or a mesh from inside its own callbacks: each is refused, or does no harm. */
#include <string.h>

#include "fixture.h"
#include "rklcond_transport.h"

/* What a callback can reach, and what it does with that. */
typedef struct Host {
  rklc_solver *s;
  rklc_mesh *m;
  void (*act)(struct Host *);
  int calls, releases;
} Host;

static int enter(void *context) {
  Host *host = context;
  ++host->calls;
  host->act(host);
  return 0;
}

static int wall_that_calls(void *context, double time, const double x[3], double *temperature) {
  (void)time, (void)x;
  *temperature = 1.2;
  return enter(context);
}

static int conductivity(void *context, int j, int k, int count, const double *temperature,
                        double *kappa_par, double *kappa_perp) {
  (void)j, (void)k;
  for (int i = 0; i < count; ++i) kappa_perp[i] = 0.1 * (kappa_par[i] = 0.3 * temperature[i]);
  return enter(context);
}

static int halo(void *context, int axis, int count, const double *send_low, const double *send_high,
                double *receive_low, double *receive_high) {
  if (axis == 0) {
    memcpy(receive_low, send_high, count * sizeof(double));
    memcpy(receive_high, send_low, count * sizeof(double));
  }
  return enter(context);
}

/* NOLINTBEGIN(readability-non-const-parameter): the types are the header's */
static int reduce(void *context, int operation, int count, double *values) {
  (void)operation, (void)count, (void)values;
  return enter(context);
}
static int start_send(void *context, int rank, int count, const double *values) {
  (void)rank, (void)count, (void)values;
  return enter(context);
}
static int gather(void *context, const int *counts, double *values) {
  (void)counts, (void)values;
  return enter(context);
}
/* NOLINTEND(readability-non-const-parameter) */

static void release_that_calls(void *context) {
  ++((Host *)context)->releases;
  enter(context);
}

static void do_nothing(Host *host) { (void)host; }

static void try_every_call(Host *host) {
  rklc_solver *const s = host->s;
  rklc_mesh *const m = host->m;
  const ptrdiff_t origin[3] = {0, 0, 0};
  double values[2 * CELLS];
  int request = 0;
  REFUSED(rklc_advance(s, 0, TAU), SETUP, "under way");
  REFUSED(rklc_compute_dt(s, values), SETUP, "under way");
  REFUSED(rklc_compute_heat_flux(s, 0), SETUP, "under way");
  REFUSED(rklc_begin(s, RKLC_TASK_ADVANCE, 0, TAU), SETUP, "under way");
  REFUSED(rklc_next(s, &request), SETUP, "under way");
  REFUSED(rklc_set_real(s, "gamma", 2), SETUP, "under way");
  REFUSED(rklc_set_boundary(s, 1, 1, RKLC_OUTFLOW), SETUP, "under way");
  REFUSED(rklc_unbind(s, RKLC_DENSITY), SETUP, "under way");
  REFUSED(rklc_set_communication(s, NULL, NULL, NULL, NULL), SETUP, "under way");
  REFUSED(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, values, kStride), SETUP, "under way");
  REFUSED(rklc_get_face_energy(s, 0, values, kStride), SETUP, "under way");
  OK(rklc_get_stat(s, "stages", values));
  OK(rklc_get_real(s, "gamma", values));
  rklc_mesh *other = NULL;
  OK(rklc_mesh_create(3, (ptrdiff_t[]){NX, NY, NZ}, (int[]){1, 0, 0}, &other));
  REFUSED(rklc_mesh_add(other, s, 0, origin), SETUP, "under way");
  rklc_mesh_destroy(other);
  if (!m) return;
  REFUSED(rklc_mesh_advance(m, 0, TAU), SETUP, "under way");
  REFUSED(rklc_mesh_compute_dt(m, values), SETUP, "under way");
  REFUSED(rklc_mesh_compute_heat_flux(m, 0), SETUP, "under way");
  REFUSED(rklc_mesh_remove(m, s), SETUP, "under way");
  REFUSED(rklc_mesh_set_transport(m, NULL), SETUP, "under way");
  OK(rklc_mesh_get_stat(m, "stages", values));
}

static void destroy_solver(Host *host) { rklc_destroy(host->s); }

static void destroy_both(Host *host) {
  rklc_mesh_destroy(host->m);
  rklc_destroy(host->s);
}

static void set_callbacks(Host *host) {
  OK(rklc_set_boundary_callback(host->s, 2, 1, wall_that_calls, host));
  OK(rklc_set_conductivity_callback(host->s, conductivity, host));
}

static void set_communication(Host *host) {
  set_callbacks(host);
  for (int side = 0; side < 2; ++side) OK(rklc_set_boundary(host->s, 0, side, RKLC_NEIGHBOUR));
  OK(rklc_set_communication(host->s, halo, reduce, release_that_calls, host));
}

static void put_in_mesh(Host *host) {
  const rklc_transport alone = {0,     1,      host,   start_send,        reduce,
                                enter, reduce, gather, release_that_calls};
  set_callbacks(host);
  OK(rklc_mesh_create(3, (ptrdiff_t[]){NX, NY, NZ}, (int[]){1, 0, 0}, &host->m));
  OK(rklc_mesh_add(host->m, host->s, 0, (ptrdiff_t[]){0, 0, 0}));
  OK(rklc_mesh_set_transport(host->m, &alone));
}

/* The advance gives the same bits as one whose callbacks do nothing. */
static void expect_undisturbed(Fixture *f, Host *host, void (*act)(Host *)) {
  double before[CELLS], undisturbed[CELLS];
  memcpy(before, f->pressure, sizeof before);
  for (int run = 0; run < 2; ++run) {
    memcpy(undisturbed, f->pressure, sizeof before);
    memcpy(f->pressure, before, sizeof before);
    host->act = run ? act : do_nothing;
    host->calls = 0;
    OK(host->m ? rklc_mesh_advance(host->m, 0, TAU) : rklc_advance(host->s, 0, TAU));
    assert_true(host->calls > 3);
  }
  assert_memory_not_equal(f->pressure, before, sizeof before);
  assert_memory_equal(f->pressure, undisturbed, sizeof before);
}

static Host take_solver(Fixture *f) {
  const Host host = {.s = f->s, .act = do_nothing};
  f->s = NULL;
  return host;
}

static void a_solver_refuses_its_callbacks(void **state) {
  Host host = take_solver(*state), next = host;
  set_communication(&host);
  expect_undisturbed(*state, &host, try_every_call);
  next.act = try_every_call;
  OK(rklc_set_communication(host.s, halo, reduce, release_that_calls, &next));
  rklc_destroy(host.s);
  assert_true(host.releases == 1 && next.releases == 1);
}

static void a_mesh_refuses_its_callbacks(void **state) {
  Host host = take_solver(*state);
  put_in_mesh(&host);
  expect_undisturbed(*state, &host, try_every_call);
  destroy_both(&host);
  assert_int_equal(host.releases, 1);
}

static void a_solver_is_destroyed_when_its_call_ends(void **state) {
  Host host = take_solver(*state);
  set_communication(&host);
  expect_undisturbed(*state, &host, destroy_solver);
  assert_int_equal(host.releases, 1);
}

static void a_mesh_is_destroyed_when_its_call_ends(void **state) {
  Host host = take_solver(*state), of_block = host;
  OK(rklc_set_communication(host.s, halo, reduce, release_that_calls, &of_block));
  put_in_mesh(&host);
  expect_undisturbed(*state, &host, destroy_both);
  assert_true(host.releases == 1 && of_block.releases == 1);
}

static void a_destroyed_block_leaves_its_mesh(void **state) {
  Host host = take_solver(*state);
  put_in_mesh(&host);
  expect_undisturbed(*state, &host, destroy_solver);
  host.act = do_nothing;
  REFUSED(rklc_mesh_advance(host.m, 0, TAU), SETUP, "block");
  rklc_mesh_destroy(host.m);
}

static void try_to_serve(Host *host) {
  double values[RKLC_MAX_REDUCTION] = {0};
  try_every_call(host);
  REFUSED(rklc_write_halo(host->s, 0, values), SETUP, "request");
  REFUSED(rklc_write_reduction(host->s, values), SETUP, "request");
}

static int run_by_requests(rklc_solver *s) {
  int request = 0, status = rklc_begin(s, RKLC_TASK_ADVANCE, 0, TAU);
  while (status == RKLC_OK && (status = rklc_next(s, &request)) == RKLC_OK &&
         request != RKLC_REQUEST_DONE)
    status = rklc_reduce_blocks(&s, 1);
  return status;
}

static void a_task_that_is_pulled_refuses_its_callbacks(void **state) {
  Host host = take_solver(*state);
  set_callbacks(&host);
  host.act = try_to_serve;
  OK(run_by_requests(host.s));
  assert_true(host.calls > 3);
  host.act = destroy_solver;
  REFUSED(run_by_requests(host.s), CALLBACK, "destroyed");
}

int run_reentry(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(a_solver_refuses_its_callbacks),
                                     FIXTURE_TEST(a_mesh_refuses_its_callbacks),
                                     FIXTURE_TEST(a_solver_is_destroyed_when_its_call_ends),
                                     FIXTURE_TEST(a_mesh_is_destroyed_when_its_call_ends),
                                     FIXTURE_TEST(a_destroyed_block_leaves_its_mesh),
                                     FIXTURE_TEST(a_task_that_is_pulled_refuses_its_callbacks)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
