/* Hosts' own array layouts give the plain layout's answer. Every ghost cell holds NaN, so reading
 * one spoils the answer, and everything but the interior energy must keep its bits. */
#include <math.h>
#include <string.h>

#include "fixture.h"

enum { GHOSTS = 2, MX = NX + 2 * GHOSTS, MY = NY + 2 * GHOSTS, MZ = NZ + 2 * GHOSTS };
enum { PADDED = MX * MY * MZ, VARIABLES = 11 };
enum { RHO, M1, ENERGY = M1 + 3, B1, B1_FACE = B1 + 3 };

/* Variable v of cell (i, j, k) is at origin + v * variable + (i, j, k) . stride. */
typedef struct {
  ptrdiff_t origin, variable, stride[3];
  int energy; /* the field that the host keeps */
  int centred_field, face_field, gaussian;
  double tolerance;
} Layout;

enum { FIRST = GHOSTS * (1 + MX + MX * MY) };
static const Layout kPlanes = {FIRST, PADDED, {1, MX, MX *MY}, RKLC_PRESSURE, 1, 0, 0, 0};
static const Layout kInterleaved = {FIRST * VARIABLES,
                                    1,
                                    {VARIABLES, VARIABLES *MX, VARIABLES *MX *MY},
                                    RKLC_TOTAL_ENERGY,
                                    1,
                                    0,
                                    0,
                                    1e-13};

static double energy_of(const Fixture *f, int field, int n, double pressure) {
  const double internal = pressure / (GAMMA - 1);
  if (field == RKLC_PRESSURE) return pressure;
  if (field == RKLC_SPECIFIC_ENERGY) return internal / f->density[n];
  return field == RKLC_TOTAL_ENERGY ? internal + mechanical_energy(f, n) : internal;
}

static double *cell(double *memory, const Layout *l, int i, int j, int k) {
  return memory + l->origin + i * l->stride[0] + j * l->stride[1] + k * l->stride[2];
}

static void fill(const Fixture *f, const Layout *l, double *memory) {
  const double unit = l->gaussian ? sqrt(16 * atan(1)) : 1;
  for (int n = 0; n < PADDED * VARIABLES; ++n) memory[n] = NAN;
  FOR_EACH_CELL {
    double *v = cell(memory, l, i, j, k);
    v[RHO * l->variable] = f->density[n];
    v[ENERGY * l->variable] = energy_of(f, l->energy, n, f->pressure[n]);
    for (int d = 0; d < 3; ++d) {
      double *face = &v[(B1_FACE + d) * l->variable];
      v[(M1 + d) * l->variable] = f->momentum[d][n];
      v[(B1 + d) * l->variable] = unit * f->b[d][n];
      face[0] = unit * face_field(d, i, j, k);
      face[l->stride[d]] = unit * face_field(d, i + (d == 0), j + (d == 1), k + (d == 2));
    }
  }
}

/* The variable that holds a field, or -1 if the layout leaves the field unbound. */
static int variable_of(const Layout *l, int field) {
  if (field >= RKLC_B1_FACE) return l->face_field ? B1_FACE + field - RKLC_B1_FACE : -1;
  if (field >= RKLC_B1) return l->centred_field ? B1 + field - RKLC_B1 : -1;
  if (field >= RKLC_MOMENTUM1) return M1 + field - RKLC_MOMENTUM1;
  if (field == RKLC_DENSITY) return RHO;
  return field == l->energy ? ENERGY : -1;
}

static void check(const Fixture *f, Layout l, int single) {
  static double memory[PADDED * VARIABLES], before[PADDED * VARIABLES];
  static float floats[PADDED * VARIABLES];
  fill(f, &l, memory);
  for (int n = 0; n < PADDED * VARIABLES; ++n) {
    floats[n] = (float)memory[n];
    before[n] = single ? floats[n] : memory[n];
  }
  rklc_solver *s = unbound_solver();
  if (l.gaussian) OK(rklc_set_option(s, "field_units", "gaussian"));
  for (int field = RKLC_DENSITY; field <= RKLC_B3_FACE; ++field) {
    if (variable_of(&l, field) < 0) continue;
    const ptrdiff_t first = l.origin + variable_of(&l, field) * l.variable;
    OK(single ? rklc_bind_float(s, field, floats + first, l.stride)
              : rklc_bind(s, field, memory + first, l.stride));
  }
  OK(rklc_advance(s, 0, TAU));
  rklc_destroy(s);

  for (int n = 0; single && n < PADDED * VARIABLES; ++n) memory[n] = floats[n];
  FOR_EACH_CELL {
    double *energy = cell(memory, &l, i, j, k) + ENERGY * l.variable;
    expect_close(*energy, energy_of(f, l.energy, n, f->answer[n]), single ? 1e-6 : l.tolerance);
    *energy = before[energy - memory];
  }
  assert_memory_equal(memory, before, sizeof memory);
}

/* Vc[var][k][j][i] with the pressure, and Uc[k][j][i][var] with the total energy. */
static void like_pluto(void **state) {
  check(*state, kPlanes, 0);
  check(*state, kInterleaved, 0);
}

static void like_athena(void **state) {
  const Fixture *f = *state;
  static struct Conserved { double d, m[3], e, b[3]; } u[MZ][MY][MX];
  static double faces[3][MZ][MY][MX];
  const ptrdiff_t words = sizeof u[0][0][0] / sizeof(double);
  const ptrdiff_t stride[3] = {words, words * MX, words * MX * MY};
  memset(u, 0xff, sizeof u); /* NaN, which the faces stay: centres take precedence */
  memset(faces, 0xff, sizeof faces);
  FOR_EACH_CELL {
    u[k + GHOSTS][j + GHOSTS][i + GHOSTS] =
        (struct Conserved){f->density[n],
                           {f->momentum[0][n], f->momentum[1][n], f->momentum[2][n]},
                           energy_of(f, RKLC_TOTAL_ENERGY, n, f->pressure[n]),
                           {f->b[0][n], f->b[1][n], f->b[2][n]}};
  }
  struct Conserved *first = &u[GHOSTS][GHOSTS][GHOSTS];
  rklc_solver *s = unbound_solver();
  OK(rklc_bind(s, RKLC_DENSITY, &first->d, stride));
  OK(rklc_bind(s, RKLC_TOTAL_ENERGY, &first->e, stride));
  for (int d = 0; d < 3; ++d) {
    OK(rklc_bind(s, RKLC_MOMENTUM1 + d, &first->m[d], stride));
    OK(rklc_bind(s, RKLC_B1 + d, &first->b[d], stride));
    OK(rklc_bind(s, RKLC_B1_FACE + d, &faces[d][GHOSTS][GHOSTS][GHOSTS], kPlanes.stride));
  }
  OK(rklc_advance(s, 0, TAU));
  rklc_destroy(s);
  FOR_EACH_CELL {
    expect_close(u[k + GHOSTS][j + GHOSTS][i + GHOSTS].e,
                 energy_of(f, RKLC_TOTAL_ENERGY, n, f->answer[n]), 1e-13);
  }
}

static void every_energy_field_placement_unit_and_precision(void **state) {
  for (int energy = RKLC_PRESSURE; energy <= RKLC_TOTAL_ENERGY; ++energy) {
    for (int variant = 0; variant < 16; ++variant) {
      Layout l = variant & 1 ? kPlanes : kInterleaved;
      l.energy = energy;
      l.face_field = (variant & 2) != 0;
      l.centred_field = !l.face_field;
      l.gaussian = (variant & 4) != 0;
      l.tolerance = 1e-13;
      check(*state, l, variant & 8);
    }
  }
}

static void negative_strides(void **state) {
  const int extent[3] = {NX, NY, NZ};
  for (int reversed = 1; reversed < 8; ++reversed) {
    Layout l = kPlanes;
    for (int d = 0; d < 3; ++d) {
      if (!(reversed >> d & 1)) continue;
      l.origin += (extent[d] - 1) * l.stride[d];
      l.stride[d] = -l.stride[d];
    }
    check(*state, l, 0);
  }
}

static void last_axis_fastest(void **state) {
  Layout l = kPlanes;
  l.origin = GHOSTS * (1 + MZ + MZ * MY);
  l.stride[0] = MZ * MY;
  l.stride[1] = MZ;
  l.stride[2] = 1;
  check(*state, l, 0);
}

static void binding_again_replaces_the_array(void **state) {
  Fixture *f = *state;
  double other[CELLS];
  memcpy(other, f->pressure, sizeof other);
  OK(rklc_bind(f->s, RKLC_PRESSURE, other, kStride));
  OK(rklc_advance(f->s, 0, TAU));
  assert_memory_equal(other, f->answer, sizeof other);
  OK(rklc_bind(f->s, RKLC_PRESSURE, f->pressure, kStride));
  expect_answer(f);
}

int run_layouts(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(like_pluto),
                                     FIXTURE_TEST(like_athena),
                                     FIXTURE_TEST(every_energy_field_placement_unit_and_precision),
                                     FIXTURE_TEST(negative_strides),
                                     FIXTURE_TEST(last_axis_fastest),
                                     FIXTURE_TEST(binding_again_replaces_the_array)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
