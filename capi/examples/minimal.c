/* Conduction along an oblique field, on a host's own padded arrays.
 *
 *     cc minimal.c $(pkg-config --cflags --libs rklcond) -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <rklcond.h>

enum { NX = 64, NY = 16, NG = 2 }; /* interior cells, and ghost cells on each side */
enum { RHO, PRS, BX, BY, NVAR };
static double v[NVAR][NY + 2 * NG][NX + 2 * NG];

static void check(int status) {
  if (status == RKLC_OK) return;
  fprintf(stderr, "rklcond: %s\n", rklc_last_error());
  exit(EXIT_FAILURE);
}

/* A sine wave in T decays at the rate (gamma - 1) kappa (k . b)^2 / rho. */
static double exact(double x, double time) {
  const double k = 2 * acos(-1.0);
  return 1 + 0.01 * sin(k * x) * exp(-2.0 / 3 * 0.1 * 0.36 * k * k * time);
}

int main(void) {
  double x[NX + 1], y[NY + 1];
  for (int i = 0; i <= NX; ++i) x[i] = (double)i / NX;
  for (int j = 0; j <= NY; ++j) y[j] = (double)j / NY;
  for (int j = NG; j < NY + NG; ++j) {
    for (int i = NG; i < NX + NG; ++i) {
      v[RHO][j][i] = 1;
      v[PRS][j][i] = exact((i - NG + 0.5) / NX, 0);
      v[BX][j][i] = 0.6;
      v[BY][j][i] = 0.8;
    }
  }
  const int steps = 20;
  const double dt = 0.025;

  /* Begin the call sequence. */
  rklc_solver *s;
  const int cells[3] = {NX, NY, 1};
  const ptrdiff_t stride[3] = {1, NX + 2 * NG, 0}; /* of v[var][j][i], in elements */
  check(rklc_create(RKLC_CARTESIAN, 2, cells, x, y, NULL, &s));
  check(rklc_set_conductivity(s, 0.1, 0, 0)); /* kappa_par, kappa_perp, power of T */
  for (int n = 0; n < 4; ++n) check(rklc_set_boundary(s, n / 2, n % 2, RKLC_PERIODIC));
  check(rklc_bind(s, RKLC_DENSITY, &v[RHO][NG][NG], stride));
  check(rklc_bind(s, RKLC_PRESSURE, &v[PRS][NG][NG], stride));
  check(rklc_bind(s, RKLC_B1, &v[BX][NG][NG], stride));
  check(rklc_bind(s, RKLC_B2, &v[BY][NG][NG], stride));
  for (int step = 0; step < steps; ++step) {
    /* ... your MHD step ... */
    check(rklc_advance(s, step * dt, dt)); /* updates the pressure in place */
  }
  rklc_destroy(s);
  /* End the call sequence. */

  double error = 0;
  for (int i = 0; i < NX; ++i) {
    error += fabs(v[PRS][NG][NG + i] - exact((i + 0.5) / NX, steps * dt)) / NX;
  }
  printf("mean error in T: %.2e, of an amplitude of 1e-2\n", error);
  return error < 1e-5 ? EXIT_SUCCESS : EXIT_FAILURE;
}
