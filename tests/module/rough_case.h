// States with no smoothness at all, which leave no term of the operator idle.
#pragma once

#include <cmath>

#include "module/scalar_operator.h"
#include "support/setups.h"
#include "support/solver.h"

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
    // Lone nulls, and a slab of them that is thick enough to hold whole vertices.
    for (size_t n = 0; n < c.size() && magnetism == Magnetism::with_nulls; ++n) {
      if (n % 5 == 0 || c.index(n)[0] / 2 == 1) c.b[d][n] = 0;
    }
  }
  if (magnetism == Magnetism::with_perpendicular) c.kappa_perp = 0.2;
  if (seed % 2 == 0) c.set_periodic();
  return c;
}

inline Field rough_factors(const Case &c, unsigned seed) {
  Field factors = noise(c.size(), seed + 5);
  for (double &factor : factors) factor = std::pow(4, factor);
  return factors;
}

// A fifth of the cells insulate.
inline Field scattered_insulators(const Case &c, unsigned seed) {
  Field kinds = noise(c.size(), seed + 6);
  for (double &kind : kinds) kind = kind > 0.6 ? RKLC_CELL_INSULATING : RKLC_CELL_GAS;
  return kinds;
}

// It borrows the arrays of both arguments.
inline Solver solver_with(Case &c, Extras &extras) {
  Solver solver(c);
  const auto bind = [&](int field, Field &values) {
    if (!values.empty()) check(rklc_bind(solver, field, values.data(), c.strides().data()));
  };
  bind(RKLC_KAPPA_FACTOR, extras.kappa_factor);
  bind(RKLC_CELL_KIND, extras.cell_kind);
  return solver;
}

}  // namespace support
