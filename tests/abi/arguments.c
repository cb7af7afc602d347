/* A wrong argument gets an error that names it and the valid choices, and changes nothing. */
#include <math.h>

#include "fixture.h"

static int create(int geometry, int ndim, const int *cells, const double *x1, const double *x2) {
  rklc_solver *s = NULL;
  const int status = rklc_create(geometry, ndim, cells, x1, x2, kFaces[2], &s);
  assert_null(s);
  return status;
}

static void wrong_grids(void **state) {
  (void)state;
  const int two[3] = {2, 2, 2}, empty[3] = {2, 0, 2}, negative[3] = {-3, 2, 2};
  const double good[] = {0, 1, 2}, unsorted[] = {0, 2, 1}, repeated[] = {0, 1, 1};
  const double below_zero[] = {-1, 1, 2}, degrees[] = {0, 90, 180};
  const double not_a_number[] = {0, NAN, 2}, infinite[] = {0, 1, INFINITY};
  REFUSED(create(7, 3, two, good, good), ARGUMENT, "geometry", "7", "RKLC_CARTESIAN",
          "RKLC_CYLINDRICAL", "RKLC_POLAR", "RKLC_SPHERICAL");
  REFUSED(create(-1, 3, two, good, good), ARGUMENT, "geometry", "-1");
  REFUSED(create(RKLC_CARTESIAN, 0, two, good, good), ARGUMENT, "ndim", "3");
  REFUSED(create(RKLC_CARTESIAN, 4, two, good, good), ARGUMENT, "ndim", "4");
  REFUSED(create(RKLC_CYLINDRICAL, 3, two, good, good), ARGUMENT, "RKLC_POLAR");
  REFUSED(create(RKLC_CARTESIAN, 3, NULL, good, good), ARGUMENT, "cells");
  REFUSED(create(RKLC_CARTESIAN, 3, empty, good, good), ARGUMENT, "cells[1]");
  REFUSED(create(RKLC_CARTESIAN, 3, negative, good, good), ARGUMENT, "cells[0]", "-3");
  REFUSED(create(RKLC_CARTESIAN, 3, two, good, NULL), ARGUMENT, "x2_faces");
  REFUSED(create(RKLC_CARTESIAN, 3, two, unsorted, good), ARGUMENT, "x1_faces");
  REFUSED(create(RKLC_CARTESIAN, 3, two, good, repeated), ARGUMENT, "x2_faces");
  REFUSED(create(RKLC_CARTESIAN, 3, two, not_a_number, good), ARGUMENT, "x1_faces");
  REFUSED(create(RKLC_CARTESIAN, 3, two, infinite, good), ARGUMENT, "x1_faces");
  REFUSED(create(RKLC_POLAR, 3, two, below_zero, good), ARGUMENT, "x1_faces");
  REFUSED(create(RKLC_SPHERICAL, 3, two, good, degrees), ARGUMENT, "x2_faces");
  REFUSED(create(RKLC_POLAR, 3, two, good, degrees), ARGUMENT, "x2_faces");
  REFUSED(rklc_create(RKLC_CARTESIAN, 1, two, good, NULL, NULL, NULL), ARGUMENT, "out");
}

static void null_solver(void **state) {
  (void)state;
  double x = 0;
  float single = 0;
  int n = 0, shape[3];
#define NEEDS_SOLVER(call) REFUSED(call, ARGUMENT, "NULL")
  NEEDS_SOLVER(rklc_set_conductivity(NULL, 1, 0, 0));
  NEEDS_SOLVER(rklc_set_boundary(NULL, 0, 0, RKLC_MIRROR));
  NEEDS_SOLVER(rklc_set_option(NULL, "bounds", "on"));
  NEEDS_SOLVER(rklc_set_real(NULL, "phi", 1));
  NEEDS_SOLVER(rklc_get_real(NULL, "phi", &x));
  NEEDS_SOLVER(rklc_bind(NULL, RKLC_DENSITY, &x, kStride));
  NEEDS_SOLVER(rklc_bind_float(NULL, RKLC_DENSITY, &single, kStride));
  NEEDS_SOLVER(rklc_unbind(NULL, RKLC_DENSITY));
  NEEDS_SOLVER(rklc_compute_dt(NULL, &x));
  NEEDS_SOLVER(rklc_advance(NULL, 0, 1));
  NEEDS_SOLVER(rklc_get_stat(NULL, "stages", &x));
  NEEDS_SOLVER(rklc_set_spitzer(NULL, 1, 1, 1, 1, 1));
  NEEDS_SOLVER(rklc_set_conductivity_callback(NULL, NULL, NULL));
  NEEDS_SOLVER(rklc_set_boundary_temperature(NULL, 0, 0, 1));
  NEEDS_SOLVER(rklc_set_boundary_callback(NULL, 0, 0, NULL, NULL));
  NEEDS_SOLVER(rklc_set_boundary_flux(NULL, 0, 0, 1));
  NEEDS_SOLVER(rklc_set_boundary_flux_callback(NULL, 0, 0, NULL, NULL));
  NEEDS_SOLVER(rklc_compute_heat_flux(NULL, 0));
  NEEDS_SOLVER(rklc_get_heat_flux(NULL, 0, RKLC_AT_CENTRES, &x, kStride));
  NEEDS_SOLVER(rklc_get_face_energy(NULL, 0, &x, kStride));
  NEEDS_SOLVER(rklc_set_communication(NULL, NULL, NULL, NULL, NULL));
  NEEDS_SOLVER(rklc_begin(NULL, RKLC_TASK_DT, 0, 0));
  NEEDS_SOLVER(rklc_next(NULL, &n));
  NEEDS_SOLVER(rklc_get_request_shape(NULL, &n, shape));
  NEEDS_SOLVER(rklc_read_halo(NULL, 0, &x));
  NEEDS_SOLVER(rklc_write_halo(NULL, 0, &x));
  NEEDS_SOLVER(rklc_copy_halo(NULL, 0, NULL));
  NEEDS_SOLVER(rklc_read_reduction(NULL, &x));
  NEEDS_SOLVER(rklc_write_reduction(NULL, &x));
  NEEDS_SOLVER(rklc_reduce_blocks(NULL, 1));
  rklc_destroy(NULL);
}

static void wrong_conductivities(void **state) {
  Fixture *f = *state;
  const double bad[] = {-2, NAN, INFINITY};
  for (int n = 0; n < 3; ++n) {
    REFUSED(rklc_set_conductivity(f->s, bad[n], 0, 0), ARGUMENT, "kappa_par");
    REFUSED(rklc_set_conductivity(f->s, 5, bad[n], 0), ARGUMENT, "kappa_perp");
    REFUSED(rklc_set_spitzer(f->s, bad[n], 1, 1, 1, 1), ARGUMENT, "density_unit");
    REFUSED(rklc_set_spitzer(f->s, 1, bad[n], 1, 1, 1), ARGUMENT, "length_unit");
    REFUSED(rklc_set_spitzer(f->s, 1, 1, bad[n], 1, 1), ARGUMENT, "velocity_unit");
    REFUSED(rklc_set_spitzer(f->s, 1, 1, 1, bad[n], 1), ARGUMENT, "mu");
    REFUSED(rklc_set_spitzer(f->s, 1, 1, 1, 1, bad[n]), ARGUMENT, "fraction");
  }
  REFUSED(rklc_set_conductivity(f->s, 5, 0, NAN), ARGUMENT, "exponent");
  REFUSED(rklc_set_conductivity_callback(f->s, NULL, NULL), ARGUMENT, "conductivity");
  expect_answer(f);
}

static void wrong_boundaries(void **state) {
  Fixture *f = *state;
  REFUSED(rklc_set_boundary(f->s, 3, 0, RKLC_MIRROR), ARGUMENT, "axis", "3");
  REFUSED(rklc_set_boundary(f->s, -1, 0, RKLC_MIRROR), ARGUMENT, "axis", "-1");
  REFUSED(rklc_set_boundary(f->s, 0, 2, RKLC_MIRROR), ARGUMENT, "side", "2");
  REFUSED(rklc_set_boundary(f->s, 0, 0, 9), ARGUMENT, "kind", "9", "RKLC_MIRROR", "RKLC_PERIODIC",
          "RKLC_OUTFLOW", "RKLC_NEIGHBOUR");
  REFUSED(rklc_set_boundary_temperature(f->s, 0, 0, -1), ARGUMENT, "temperature", "-1");
  REFUSED(rklc_set_boundary_temperature(f->s, 2, 1, NAN), ARGUMENT, "temperature");
  REFUSED(rklc_set_boundary_temperature(f->s, 0, -1, 1), ARGUMENT, "side");
  REFUSED(rklc_set_boundary_callback(f->s, 0, 0, NULL, NULL), ARGUMENT, "temperature");
  REFUSED(rklc_set_boundary_flux(f->s, 0, 0, NAN), ARGUMENT, "flux");
  REFUSED(rklc_set_boundary_flux(f->s, 3, 0, 1), ARGUMENT, "axis");
  REFUSED(rklc_set_boundary_flux_callback(f->s, 0, 0, NULL, NULL), ARGUMENT, "flux");
  expect_answer(f);
}

static void wrong_bindings(void **state) {
  Fixture *f = *state;
  const ptrdiff_t zero[3] = {1, 0, NX * NY};
  float single[CELLS];
  REFUSED(rklc_bind(f->s, 28, f->answer, kStride), ARGUMENT, "field", "28", "RKLC_DENSITY");
  REFUSED(rklc_bind(f->s, -1, f->answer, kStride), ARGUMENT, "field", "-1");
  REFUSED(rklc_bind(f->s, RKLC_DENSITY, NULL, kStride), ARGUMENT, "first_interior");
  REFUSED(rklc_bind(f->s, RKLC_DENSITY, f->answer, NULL), ARGUMENT, "stride");
  REFUSED(rklc_bind(f->s, RKLC_PRESSURE, f->answer, zero), ARGUMENT, "stride");
  REFUSED(rklc_bind_float(f->s, 28, single, kStride), ARGUMENT, "field", "28");
  REFUSED(rklc_bind_float(f->s, RKLC_DENSITY, NULL, kStride), ARGUMENT, "first_interior");
  REFUSED(rklc_unbind(f->s, 28), ARGUMENT, "field", "28");
  expect_answer(f);
}

static void wrong_times(void **state) {
  Fixture *f = *state;
  REFUSED(rklc_advance(f->s, 0, -0.5), ARGUMENT, "tau", "-0.5");
  REFUSED(rklc_advance(f->s, 0, NAN), ARGUMENT, "tau");
  REFUSED(rklc_advance(f->s, 0, INFINITY), ARGUMENT, "tau");
  REFUSED(rklc_advance(f->s, NAN, TAU), ARGUMENT, "time");
  REFUSED(rklc_compute_dt(f->s, NULL), ARGUMENT, "dt_p");
  OK(rklc_advance(f->s, 0, 0));
  expect_answer(f);
}

static void incomplete_set_up(void **state) {
  Fixture *f = *state;
  OK(rklc_unbind(f->s, RKLC_DENSITY));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "RKLC_DENSITY");
  OK(rklc_bind(f->s, RKLC_DENSITY, f->density, kStride));

  OK(rklc_unbind(f->s, RKLC_PRESSURE));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "RKLC_PRESSURE", "RKLC_TOTAL_ENERGY");
  OK(rklc_bind(f->s, RKLC_PRESSURE, f->pressure, kStride));

  OK(rklc_set_boundary(f->s, 0, 1, RKLC_MIRROR));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "RKLC_PERIODIC");
  OK(rklc_set_boundary(f->s, 0, 0, RKLC_NEIGHBOUR));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "RKLC_NEIGHBOUR");
  OK(rklc_set_boundary(f->s, 0, 0, RKLC_FLUX));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "rklc_set_boundary_flux");
  for (int side = 0; side < 2; ++side) OK(rklc_set_boundary(f->s, 0, side, RKLC_PERIODIC));
  expect_answer(f);
}

static void contradictory_set_up(void **state) {
  Fixture *f = *state;
  REFUSED(rklc_bind(f->s, RKLC_INTERNAL_ENERGY, f->momentum[0], kStride), SETUP, "pressure",
          "rklc_unbind");
  OK(rklc_set_boundary(f->s, 1, 1, RKLC_TEMPERATURE));
  REFUSED(rklc_advance(f->s, 0, TAU), SETUP, "rklc_set_boundary_temperature");
  OK(rklc_set_boundary(f->s, 1, 1, RKLC_MIRROR));
  expect_answer(f);
}

static void no_conductivity(void **state) {
  Fixture *f = *state;
  rklc_solver *s = NULL;
  OK(rklc_create(RKLC_CARTESIAN, 1, kCells, kFaces[0], NULL, NULL, &s));
  OK(rklc_bind(s, RKLC_DENSITY, f->density, kStride));
  OK(rklc_bind(s, RKLC_PRESSURE, f->pressure, kStride));
  REFUSED(rklc_advance(s, 0, TAU), SETUP, "rklc_set_conductivity");
  rklc_destroy(s);
}

static void wrong_outputs(void **state) {
  Fixture *f = *state;
  double out[2 * CELLS];
  const ptrdiff_t stride[3] = {1, NX + 1, (NX + 1) * NY};
  REFUSED(rklc_get_heat_flux(f->s, 0, RKLC_AT_FACES, out, stride), SETUP, "rklc_compute_heat_flux");
  OK(rklc_compute_heat_flux(f->s, 0));
  OK(rklc_get_heat_flux(f->s, 0, RKLC_AT_FACES, out, stride));
  REFUSED(rklc_get_heat_flux(f->s, 3, RKLC_AT_FACES, out, stride), ARGUMENT, "axis");
  REFUSED(rklc_get_heat_flux(f->s, 0, 2, out, stride), ARGUMENT, "location", "RKLC_AT_CENTRES",
          "RKLC_AT_FACES");
  REFUSED(rklc_get_heat_flux(f->s, 0, RKLC_AT_FACES, NULL, stride), ARGUMENT, "first");
  REFUSED(rklc_get_heat_flux(f->s, 0, RKLC_AT_FACES, out, NULL), ARGUMENT, "stride");
  expect_answer(f);
  REFUSED(rklc_get_heat_flux(f->s, 0, RKLC_AT_FACES, out, stride), SETUP, "rklc_compute_heat_flux");
  REFUSED(rklc_get_face_energy(f->s, 0, out, stride), SETUP, "face_energy");
  OK(rklc_set_option(f->s, "face_energy", "on"));
  OK(rklc_advance(f->s, 0, TAU));
  OK(rklc_get_face_energy(f->s, 0, out, stride));
  REFUSED(rklc_get_face_energy(f->s, -1, out, stride), ARGUMENT, "axis");
  REFUSED(rklc_get_face_energy(f->s, 0, NULL, stride), ARGUMENT, "first");
}

static void identity(void **state) {
  (void)state;
  assert_string_equal(rklc_version(), PROJECT_VERSION);
  assert_string_not_equal(rklc_instruction_set(), "");
  rklc_set_error("the table ends at 1e8 K");
  assert_string_equal(rklc_last_error(), "the table ends at 1e8 K");
  rklc_set_error(NULL);
  assert_non_null(rklc_last_error());
}

int run_arguments(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(wrong_grids),  cmocka_unit_test(null_solver),
      cmocka_unit_test(identity),     FIXTURE_TEST(wrong_conductivities),
      FIXTURE_TEST(wrong_boundaries), FIXTURE_TEST(wrong_bindings),
      FIXTURE_TEST(wrong_times),      FIXTURE_TEST(incomplete_set_up),
      FIXTURE_TEST(no_conductivity),  FIXTURE_TEST(contradictory_set_up),
      FIXTURE_TEST(wrong_outputs)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
