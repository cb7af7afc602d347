// Two cells of a C++ host relax to their mean. The refused option throws and catches inside the
// library, which a faulty static link would not survive.
#include <array>
#include <cmath>
#include <cstdio>

#include <rklcond.h>

int main() {
  const std::array<double, 3> faces{0, 1, 2};
  std::array<double, 2> density{1, 1}, pressure{1, 3};
  const int cells[3] = {2, 1, 1};
  const ptrdiff_t stride[3] = {1, 0, 0};
  rklc_solver *s = nullptr;
  const bool failed = rklc_create(RKLC_CARTESIAN, 1, cells, faces.data(), nullptr, nullptr, &s) ||
                      rklc_set_option(s, "no_such_option", "on") != RKLC_ERROR_OPTION ||
                      rklc_set_conductivity(s, 1, 0, 0) ||
                      rklc_bind(s, RKLC_DENSITY, density.data(), stride) ||
                      rklc_bind(s, RKLC_PRESSURE, pressure.data(), stride);
  for (int step = 0; step < 100 && !failed; ++step) rklc_advance(s, 0.2 * step, 0.2);
  rklc_destroy(s);
  std::printf("rklcond %s: %.9f %.9f\n", rklc_version(), pressure[0], pressure[1]);
  return std::abs(pressure[0] - 2) < 1e-8 && std::abs(pressure[1] - 2) < 1e-8 ? 0 : 1;
}
