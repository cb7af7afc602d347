#include "block.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "stopwatch.h"

const int kPeriod[3] = {32, 16, 16};

void check(int status) { require(status == RKLC_OK, rklc_last_error()); }

/* The index, within one period, of the block's n-th cell. */
static int index_in_period(const Block *block, size_t n) {
  const int i = (int)(n % block->cells[0]) % kPeriod[0];
  const int j = (int)(n / block->cells[0] % block->cells[1]) % kPeriod[1];
  const int k = (int)(n / block->cells[0] / block->cells[1]) % kPeriod[2];
  return i + kPeriod[0] * (j + kPeriod[1] * k);
}

/* The density, the pressure and the three components of B. T varies mostly along the longest
 * axis, since the smooth gas stands for a flow that is well resolved. */
static void gas_at(int index, int rough, double values[5]) {
  const int i = index % kPeriod[0];
  const int j = index / kPeriod[0] % kPeriod[1];
  const int k = index / kPeriod[0] / kPeriod[1];
  const double turn = 2 * acos(-1.0);
  const double x = turn * i / kPeriod[0], y = turn * j / kPeriod[1], z = turn * k / kPeriod[2];
  double density = 1 + 0.1 * cos(x);
  double temperature = 1 + 0.1 * sin(x + 1) + 0.002 * sin(y) * cos(z + 1);
  if (rough) {
    temperature *= 1 + 0.1 * sin((double)index * index);
    const double contrast = hypot(i - 16, hypot(j - 8, k - 8)) < 4 ? 100 : 1;
    density *= contrast;
    temperature /= contrast;
  }
  values[0] = density;
  values[1] = density * temperature;
  values[2] = 0.5 + 0.02 * sin(z);
  values[3] = 0.6 + 0.1 * sin(x);
  values[4] = 0.7 + 0.1 * cos(x);
}

static rklc_solver *create_solver(const int cells[3], const ptrdiff_t first_cell[3]) {
  double *faces[3];
  for (int axis = 0; axis < 3; ++axis) {
    require(cells[axis] > 0 && cells[axis] % kPeriod[axis] == 0,
            "the block must be a multiple of 32x16x16");
    faces[axis] = malloc(((size_t)cells[axis] + 1) * sizeof(double));
    require(faces[axis] != NULL, "out of memory");
    for (int i = 0; i <= cells[axis]; ++i) faces[axis][i] = (double)(first_cell[axis] + i);
  }
  rklc_solver *solver = NULL;
  check(rklc_create(RKLC_CARTESIAN, 3, cells, faces[0], faces[1], faces[2], &solver));
  for (int axis = 0; axis < 3; ++axis) free(faces[axis]);
  check(rklc_set_conductivity(solver, 1, 0, 2.5));
  return solver;
}

Block make_block(const int cells[3], const ptrdiff_t *first_cell, int rough) {
  const size_t count = (size_t)cells[0] * cells[1] * cells[2];
  Block block = {
      {cells[0], cells[1], cells[2]}, count, NULL, NULL, create_solver(cells, first_cell)};
  block.start = malloc(6 * count * sizeof(double));
  require(block.start != NULL, "out of memory");
  double *fields = block.start + count;
  block.pressure = fields + count;

  double(*period)[5] = malloc(sizeof *period * kPeriodCells);
  require(period != NULL, "out of memory");
  for (int n = 0; n < kPeriodCells; ++n) gas_at(n, rough, period[n]);
  for (size_t n = 0; n < count; ++n) {
    const double *values = period[index_in_period(&block, n)];
    for (int field = 0; field < 5; ++field) fields[field * count + n] = values[field];
  }
  free(period);
  memcpy(block.start, block.pressure, count * sizeof(double));

  const int names[5] = {RKLC_DENSITY, RKLC_PRESSURE, RKLC_B1, RKLC_B2, RKLC_B3};
  const ptrdiff_t stride[3] = {1, cells[0], (ptrdiff_t)cells[0] * cells[1]};
  for (int field = 0; field < 5; ++field) {
    check(rklc_bind(block.solver, names[field], fields + field * count, stride));
  }
  return block;
}

void destroy_block(Block *block) {
  rklc_destroy(block->solver);
  free(block->start);
}

void reset_block(Block *block) {
  memcpy(block->pressure, block->start, block->count * sizeof(double));
}

int repeats(const Block *block, const double period[kPeriodCells]) {
  for (size_t n = 0; n < block->count; ++n) {
    if (block->pressure[n] != period[index_in_period(block, n)]) return 0;
  }
  return 1;
}
