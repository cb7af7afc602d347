/* The calls of the mesh and of the flux boundary, in the order of every_mesh_call.f90 and
 * every_mesh_call_77.f. An 8 x 4 grid has its right half refined. Heat comes in on the left and
 * leaves on the right, where T = 1, so that T ends as a straight line. */
#include <math.h>

#include "notes.h"

static int heating(void *context, double time, const double x[3], double *flux) {
  (void)context;
  *flux = time < 40 ? x[1] / 4 : 0.5;
  return 0;
}

/* A sheared 8 x 4 grid of unit cells, with a patch over 2 x 2 of them. One cell starts hot. */
static void shear_and_patches(void) {
  const ptrdiff_t root_cells[3] = {8, 4, 1}, stride[3] = {1, 8, 0};
  const int periodic[3] = {1, 1, 0};
  double x[9], rho[4][8], prs[2][4][8], sum = 0;
  rklc_solver *s[2];
  rklc_mesh *m = NULL;

  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 8; ++i) rho[j][i] = prs[0][j][i] = prs[1][j][i] = 1;
  }
  prs[0][0][7] = 9;
  ok(rklc_mesh_create(2, root_cells, periodic, &m));
  for (int level = 0; level < 2; ++level) {
    const int cells[3] = {8 - 4 * level, 4, 1};
    const ptrdiff_t first_cell[3] = {4L * level, 4L * level, 0};
    for (int i = 0; i <= 8; ++i) x[i] = 2 * level + i / (1.0 + level);
    ok(rklc_create(RKLC_CARTESIAN, 2, cells, x, x, NULL, &s[level]));
    ok(rklc_set_conductivity(s[level], 1, 0, 0));
    ok(rklc_bind(s[level], RKLC_DENSITY, &rho[0][0], stride));
    ok(rklc_bind(s[level], RKLC_PRESSURE, &prs[level][0][0], stride));
    ok(rklc_mesh_add_patch(m, s[level], level, first_cell));
  }
  ok(rklc_mesh_set_shear(m, 1.75));
  ok(rklc_mesh_advance(m, 0, 1));
  note_reals(64, &prs[0][0][0]);
  for (int n = 0; n < 32; ++n) sum += prs[0][n / 8][n % 8];
  expect(fabs(sum - 40) < 1e-12, "the energy of the root level");
  expect(prs[0][2][0] > prs[0][0][0] + 0.1, "where the heat has crossed the sheared side");
  expect(prs[0][2][2] > 1.001, "the gain of a covered cell");
  rklc_mesh_destroy(m);
  rklc_destroy(s[0]);
  rklc_destroy(s[1]);
}

void make_every_mesh_call(void) {
  const ptrdiff_t root_cells[3] = {8, 4, 1}, stride[3] = {1, 8, 0};
  const int periodic[3] = {0, 1, 0};
  double x[9], y[9], rho[8][8], factor[8][8], prs[2][8][8], flux[8][8], value = 0;
  rklc_solver *s[2];
  rklc_mesh *m = NULL;

  for (int j = 0; j < 8; ++j) {
    for (int i = 0; i < 8; ++i) {
      rho[j][i] = prs[0][j][i] = prs[1][j][i] = 1;
      factor[j][i] = 2;
    }
  }
  ok(rklc_mesh_create(2, root_cells, periodic, &m));
  for (int level = 0; level < 2; ++level) {
    const int n = 4 << level, cells[3] = {n, n, 1};
    const ptrdiff_t first_cell[3] = {8L * level, 0, 0};
    for (int i = 0; i <= n; ++i) {
      y[i] = 4.0 * i / n;
      x[i] = 4 * level + y[i];
    }
    ok(rklc_create(RKLC_CARTESIAN, 2, cells, x, y, NULL, &s[level]));
    ok(rklc_set_conductivity(s[level], 1, 0, 0));
    ok(rklc_set_option(s[level], "saturation", "off"));
    ok(rklc_bind(s[level], RKLC_DENSITY, &rho[0][0], stride));
    ok(rklc_bind(s[level], RKLC_KAPPA_FACTOR, &factor[0][0], stride));
    ok(rklc_bind(s[level], RKLC_PRESSURE, &prs[level][0][0], stride));
    ok(rklc_mesh_add(m, s[level], level, first_cell));
  }
  ok(rklc_set_boundary_temperature(s[1], 0, 1, 1));
  ok(rklc_set_boundary_flux(s[0], 0, 0, 0.125));
  ok(rklc_mesh_compute_dt(m, &value));
  note_reals(1, &value);
  ok(rklc_mesh_advance(m, 0, 20));
  ok(rklc_mesh_get_stat(m, "stages", &value));
  note_reals(1, &value);
  note_reals(128, &prs[0][0][0]);

  ok(rklc_set_boundary_flux_callback(s[0], 0, 0, heating, NULL));
  ok(rklc_mesh_advance(m, 20, 10));
  note_reals(128, &prs[0][0][0]);
  for (int step = 2; step < 22; ++step) ok(rklc_mesh_advance(m, 20 * step, 20));
  ok(rklc_mesh_compute_heat_flux(m, 440));
  ok(rklc_get_heat_flux(s[1], 0, RKLC_AT_CENTRES, &flux[0][0], stride));
  note_reals(128, &prs[0][0][0]);
  note_reals(64, &flux[0][0]);
  for (int i = 0; i < 8; ++i) {
    expect(fabs(prs[0][1][i % 4] - (3 - (i % 4 + 0.5) / 4)) < 1e-5, "T in the coarse block");
    expect(fabs(prs[1][2][i] - (2 - (i + 0.5) / 8)) < 1e-5, "T in the fine block");
    expect(fabs(flux[2][i] - 0.5) < 1e-5, "the heat flux");
  }

  ok(rklc_mesh_remove(m, s[1]));
  refused(rklc_mesh_advance(m, 440, 1));
  rklc_destroy(s[0]);
  rklc_mesh_destroy(m);
  rklc_destroy(s[1]);
  shear_and_patches();
}
