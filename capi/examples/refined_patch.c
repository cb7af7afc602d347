/* Many blocks in one process: 3 x 3 blocks, of which the middle one is refined by two. The host
 * serves the halo requests, and then refluxes, which conserves energy to round-off.
 *
 *     cc refined_patch.c $(pkg-config --cflags --libs rklcond) -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <rklcond.h>

enum { COARSE = 16, FINE = 2 * COARSE, BLOCKS = 9, PATCH = 4 };
static const double kappa = 0.01;

static rklc_solver *solvers[BLOCKS];
static double rho[FINE][FINE], bx[FINE][FINE], by[FINE][FINE]; /* uniform, so shared */
static double energy[BLOCKS][FINE][FINE];

static void check(int status) {
  if (status == RKLC_OK) return;
  fprintf(stderr, "rklcond: %s\n", rklc_last_error());
  exit(EXIT_FAILURE);
}

static int cells(int block) { return block == PATCH ? FINE : COARSE; }
static int place(int block, int axis) { return axis == 0 ? block % 3 : block / 3; }
static double width(int block) { return 1.0 / (3 * cells(block)); }
static double position(int block, int axis, double i) {
  return (place(block, axis) * cells(block) + i) * width(block);
}

/* The block beyond a side, or -1 at the edge of the box. */
static int neighbour(int block, int axis, int side) {
  if (place(block, axis) == 2 * side) return -1;
  return block + (side ? 1 : -1) * (axis ? 3 : 1);
}

/* A hot spot that spreads along b = (0.6, 0.8), out of the patch. */
static double exact(int block, int i, int j, double time) {
  const double x = position(block, 0, i + 0.5) - 0.5, y = position(block, 1, j + 0.5) - 0.5;
  const double along = 0.6 * x + 0.8 * y, across = 0.8 * x - 0.6 * y;
  const double start = 0.01, spread = start + 4 * (2.0 / 3) * kappa * time;
  return 1 + sqrt(start / spread) * exp(-along * along / spread - across * across / start);
}

static void create(int block) {
  const int n = cells(block), shape[3] = {n, n, 1};
  const ptrdiff_t stride[3] = {1, FINE, 0};
  double faces[2][FINE + 1];
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i <= n; ++i) faces[axis][i] = position(block, axis, i);
  }
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      rho[j][i] = 1;
      bx[j][i] = 0.6;
      by[j][i] = 0.8;
      energy[block][j][i] = exact(block, i, j, 0);
    }
  }
  check(rklc_create(RKLC_CARTESIAN, 2, shape, faces[0], faces[1], NULL, &solvers[block]));
  rklc_solver *s = solvers[block];
  check(rklc_set_conductivity(s, kappa, 0, 0));
  check(rklc_set_option(s, "saturation", "off"));
  check(rklc_set_option(s, "face_energy", "on"));
  check(rklc_bind(s, RKLC_DENSITY, &rho[0][0], stride));
  check(rklc_bind(s, RKLC_INTERNAL_ENERGY, &energy[block][0][0], stride));
  check(rklc_bind(s, RKLC_B1, &bx[0][0], stride));
  check(rklc_bind(s, RKLC_B2, &by[0][0], stride));
  for (int k = 0; k < 4; ++k) {
    if (neighbour(block, k / 2, k % 2) < 0) continue;
    check(rklc_set_boundary(s, k / 2, k % 2, RKLC_NEIGHBOUR));
  }
}

/* A layer holds cells -1 to n along the side. Between levels it is injected or averaged. */
static void fill_halo(int block, int side, int other) {
  double coarse[COARSE + 2], fine[FINE + 2];
  if (cells(block) == cells(other)) {
    check(rklc_copy_halo(solvers[block], side, solvers[other]));
  } else if (block == PATCH) {
    check(rklc_read_halo(solvers[other], 1 - side, coarse));
    for (int m = 0; m < FINE + 2; ++m) fine[m] = coarse[(m + 1) / 2];
    check(rklc_write_halo(solvers[block], side, fine));
  } else {
    check(rklc_read_halo(solvers[other], 1 - side, fine));
    for (int m = 1; m <= COARSE; ++m) coarse[m] = (fine[2 * m - 1] + fine[2 * m]) / 2;
    coarse[0] = fine[0];
    coarse[COARSE + 1] = fine[FINE + 1];
    check(rklc_write_halo(solvers[block], side, coarse));
  }
}

static void advance(double time, double tau) {
  int request, axis, shape[3];
  for (int b = 0; b < BLOCKS; ++b) check(rklc_begin(solvers[b], RKLC_TASK_ADVANCE, time, tau));
  for (;;) {
    for (int b = 0; b < BLOCKS; ++b) check(rklc_next(solvers[b], &request));
    if (request == RKLC_REQUEST_DONE) return;
    if (request != RKLC_REQUEST_HALO) {
      check(rklc_reduce_blocks(solvers, BLOCKS));
      continue;
    }
    check(rklc_get_request_shape(solvers[0], &axis, shape));
    for (int b = 0; b < BLOCKS; ++b) {
      for (int side = 0; side < 2; ++side) {
        if (neighbour(b, axis, side) >= 0) fill_halo(b, side, neighbour(b, axis, side));
      }
    }
  }
}

/* Makes a block agree with its neighbour on the energy that crossed their common side. */
static void reflux(int block, int axis, int side) {
  const int other = neighbour(block, axis, side), ratio = cells(other) / COARSE;
  double mine[FINE + 1][FINE + 1], theirs[FINE + 1][FINE + 1]; /* [along axis][along the side] */
  const ptrdiff_t stride[3] = {axis ? 1 : FINE + 1, axis ? FINE + 1 : 1, 0};
  check(rklc_get_face_energy(solvers[block], axis, &mine[0][0], stride));
  check(rklc_get_face_energy(solvers[other], axis, &theirs[0][0], stride));
  const int edge = side ? COARSE - 1 : 0;
  for (int m = 0; m < COARSE; ++m) {
    double missed = -mine[side ? COARSE : 0][m];
    for (int n = 0; n < ratio; ++n)
      missed += theirs[side ? 0 : cells(other)][ratio * m + n] / ratio;
    energy[block][axis ? edge : m][axis ? m : edge] += (side ? -missed : missed) / width(block);
  }
}

/* A coarse block follows the patch. Two coarse blocks differ too, on the faces that touch a corner
 * of the patch, where their halos differ: the high one follows the low one. */
static void reflux_all(void) {
  for (int b = 0; b < BLOCKS; ++b) {
    for (int axis = 0; axis < 2 && b != PATCH; ++axis) {
      if (neighbour(b, axis, 0) >= 0) reflux(b, axis, 0);
      if (neighbour(b, axis, 1) == PATCH) reflux(b, axis, 1);
    }
  }
}

/* The total energy, and the integral of its distance from the exact solution. */
static double measure(double time, double *error) {
  long double total = 0;
  *error = 0;
  for (int b = 0; b < BLOCKS; ++b) {
    const double area = width(b) * width(b);
    for (int j = 0; j < cells(b); ++j) {
      for (int i = 0; i < cells(b); ++i) {
        total += energy[b][j][i] * area;
        *error += fabs(energy[b][j][i] - exact(b, i, j, time)) * area;
      }
    }
  }
  return (double)total;
}

int main(void) {
  const int steps = 10;
  const double dt = 0.1;
  double error;
  for (int b = 0; b < BLOCKS; ++b) create(b);
  const double start = measure(0, &error);
  for (int step = 0; step < steps; ++step) {
    advance(step * dt, dt);
    reflux_all();
  }
  for (int b = 0; b < BLOCKS; ++b) rklc_destroy(solvers[b]);

  const double drift = measure(steps * dt, &error) / start - 1;
  error /= start - 1;
  printf("relative change in energy: %.1e; share of the heat misplaced: %.1e\n", drift, error);
  return fabs(drift) < 1e-14 && error < 0.012 ? EXIT_SUCCESS : EXIT_FAILURE;
}
