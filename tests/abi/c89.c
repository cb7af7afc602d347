/* Compiled as strict C89, with the header first so that it must stand alone. */
#include "rklcond.h"

int main(void) {
  static const int cells[3] = {2, 1, 1};
  static const double faces[3] = {0, 1, 2};
  static const ptrdiff_t stride[3] = {1, 0, 0};
  double density[2] = {1, 1}, pressure[2] = {2, 1};
  rklc_solver *s = NULL;
  int failed = rklc_create(RKLC_CARTESIAN, 1, cells, faces, NULL, NULL, &s) ||
               rklc_set_conductivity(s, 1, 0, 0) || rklc_bind(s, RKLC_DENSITY, density, stride) ||
               rklc_bind(s, RKLC_PRESSURE, pressure, stride) || rklc_advance(s, 0, 0.1);
  rklc_destroy(s);
  return failed || !(pressure[0] < 2 && pressure[1] > 1 && pressure[0] > pressure[1]);
}
