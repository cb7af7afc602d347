#include "fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const int kCells[3] = {NX, NY, NZ};
const double kFaces[3][NX + 1] = {{0, 0.1, 0.22, 0.35, 0.5, 0.66, 0.83, 1},
                                  {0, 0.2, 0.4, 0.6, 0.8, 1},
                                  {-1, -0.7, -0.45, -0.2, 0}};
const ptrdiff_t kStride[3] = {1, NX, NX *NY};

double face_field(int axis, int i, int j, int k) {
  return 0.3 + sin(0.5 * i + 0.8 * j * (axis - 1) + 0.4 * k + axis);
}

double mechanical_energy(const Fixture *f, int n) {
  double sum = 0;
  for (int d = 0; d < 3; ++d) {
    sum += f->momentum[d][n] * f->momentum[d][n] / f->density[n] + f->b[d][n] * f->b[d][n];
  }
  return sum / 2;
}

rklc_solver *unbound_solver(void) {
  rklc_solver *s = NULL;
  OK(rklc_create(RKLC_CARTESIAN, 3, kCells, kFaces[0], kFaces[1], kFaces[2], &s));
  OK(rklc_set_conductivity(s, 0.3, 0.01, 2.5));
  OK(rklc_set_boundary(s, 0, 0, RKLC_PERIODIC));
  OK(rklc_set_boundary(s, 0, 1, RKLC_PERIODIC));
  OK(rklc_set_boundary(s, 1, 0, RKLC_OUTFLOW));
  OK(rklc_set_boundary_flux(s, 2, 1, 0.1)); /* a wall would tell B on faces from B at centres */
  return s;
}

static rklc_solver *plain_solver(Fixture *f, double *pressure) {
  rklc_solver *s = unbound_solver();
  OK(rklc_bind(s, RKLC_DENSITY, f->density, kStride));
  OK(rklc_bind(s, RKLC_PRESSURE, pressure, kStride));
  for (int d = 0; d < 3; ++d) OK(rklc_bind(s, RKLC_B1 + d, f->b[d], kStride));
  return s;
}

int set_up(void **state) {
  Fixture *f = *state = calloc(1, sizeof(Fixture));
  if (!f) return 1;
  FOR_EACH_CELL {
    f->density[n] = 1 + 0.3 * sin(i + 0.5 * j - k);
    f->pressure[n] = f->answer[n] = f->density[n] * (1 + 0.4 * cos(0.9 * i - j + 0.7 * k));
    for (int d = 0; d < 3; ++d) {
      const double high = face_field(d, i + (d == 0), j + (d == 1), k + (d == 2));
      f->b[d][n] = (face_field(d, i, j, k) + high) / 2;
      f->momentum[d][n] = cos(n + d);
    }
  }
  rklc_solver *first = plain_solver(f, f->answer);
  OK(rklc_advance(first, 0, TAU));
  rklc_destroy(first);
  assert_true(fabs(f->answer[0] - f->pressure[0]) > 0.01);
  f->s = plain_solver(f, f->pressure);
  return 0;
}

int tear_down(void **state) {
  rklc_destroy(((Fixture *)*state)->s);
  free(*state);
  return 0;
}

void expect_answer(Fixture *f) {
  OK(rklc_advance(f->s, 0, TAU));
  assert_memory_equal(f->pressure, f->answer, sizeof f->answer);
}

void expect_status(int status, int expected, const char **words, const char *file, int line) {
  if (status != expected) {
    print_error("status %d instead of %d; last error: %s\n", status, expected, rklc_last_error());
    _fail(file, line);
  }
  for (; *words; ++words) {
    if (strstr(rklc_last_error(), *words)) continue;
    print_error("\"%s\" is missing from: %s\n", *words, rklc_last_error());
    _fail(file, line);
  }
}

void expect_close(double value, double expected, double relative) {
  if (!(fabs(value - expected) <= relative * fabs(expected))) {
    fail_msg("%.17g differs from %.17g by more than %g of it", value, expected, relative);
  }
}
