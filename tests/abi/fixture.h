/* A small 3-D problem in the plainest layout, and its answer, against which the tests compare. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "rklcond.h"

enum { NX = 7, NY = 5, NZ = 4, CELLS = NX * NY * NZ };
#define TAU 0.05
#define GAMMA (5.0 / 3)

#define FOR_EACH_CELL                 \
  for (int k = 0, n = 0; k < NZ; ++k) \
    for (int j = 0; j < NY; ++j)      \
      for (int i = 0; i < NX; ++i, ++n)

extern const int kCells[3];
extern const double kFaces[3][NX + 1];
extern const ptrdiff_t kStride[3];

typedef struct {
  double density[CELLS], pressure[CELLS], momentum[3][CELLS], b[3][CELLS];
  double answer[CELLS]; /* the pressure after TAU */
  rklc_solver *s;       /* bound to the arrays above, and not yet advanced */
} Fixture;

int set_up(void **state);
int tear_down(void **state);
#define FIXTURE_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

/* A solver with the fixture's grid and physics, and nothing bound. */
rklc_solver *unbound_solver(void);

/* The field on a cell's low face; the fixture's centred field is the mean of two of these. */
double face_field(int axis, int i, int j, int k);
/* Kinetic plus magnetic energy per volume, with B^2 / 2. */
double mechanical_energy(const Fixture *f, int n);

/* Advances the fixture's solver, which must give the answer's bits. */
void expect_answer(Fixture *f);

#define OK(call) expect_status((call), RKLC_OK, (const char *[]){NULL}, __FILE__, __LINE__)

/* The call must return RKLC_ERROR_<code>, with a message that holds each of the words. */
#define REFUSED(call, code, ...)                                      \
  expect_status((rklc_set_error("stale"), (call)), RKLC_ERROR_##code, \
                (const char *[]){__VA_ARGS__, NULL}, __FILE__, __LINE__)

void expect_status(int status, int expected, const char **words, const char *file, int line);
void expect_close(double value, double expected, double relative);

int run_arguments(void);
int run_callbacks(void);
int run_layouts(void);
int run_options(void);
int run_reentry(void);
int run_requests(void);
