// States with no smoothness at all, which leave no term of the operator idle.
#pragma once

#include <cmath>

#include "support/setups.h"

namespace support {

enum class Magnetism { none, aligned, with_perpendicular, with_nulls };

// Density and T vary by the factor contrast from cell to cell, on a stretched Cartesian grid.
inline Case rough_case(const std::vector<int> &cells, Magnetism magnetism, double contrast,
                       unsigned seed) {
  std::vector<std::vector<double>> axes;
  axes.reserve(cells.size());
  for (const int count : cells) axes.push_back(axis(count, 0, 0.1 * count, 1 + 0.1 * (count % 7)));
  Case c(RKLC_CARTESIAN, axes);
  Field temperature = noise(c.size(), seed);
  c.density = noise(c.size(), seed + 1);
  for (size_t n = 0; n < c.size(); ++n) {
    c.density[n] = std::pow(contrast, c.density[n] / 2);
    temperature[n] = std::pow(contrast, temperature[n] / 2);
  }
  c.set_temperature(temperature);
  for (int d = 0; d < 3 && magnetism != Magnetism::none; ++d) {
    c.b[d] = noise(c.size(), seed + 2 + d);
    for (size_t n = 0; n < c.size() && magnetism == Magnetism::with_nulls; n += 3) c.b[d][n] = 0;
  }
  if (magnetism == Magnetism::with_perpendicular) c.kappa_perp = 0.2;
  if (seed % 2 == 0) c.set_periodic();
  return c;
}

}  // namespace support
