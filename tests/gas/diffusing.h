// Makes the pressure array of a case serve as a diffusing energy.
#pragma once

#include <cmath>

#include "mesh/refined.h"

namespace support {

inline void bind_as_diffusing(rklc_solver *s, Case &c, const Index &first = {}) {
  check(rklc_unbind(s, RKLC_DENSITY));
  check(rklc_unbind(s, RKLC_PRESSURE));
  check(rklc_bind(s, RKLC_DIFFUSING_ENERGY, &c.pressure[c.offset(first)], c.strides().data()));
}

inline void bind_as_diffusing(const Mesh &mesh, Refined &problem) {
  for (size_t n = 0; n < mesh.solvers.size(); ++n) {
    if (mesh.solvers[n]) bind_as_diffusing(*mesh.solvers[n], problem.blocks[n]);
  }
}

// A disc of 1 in empty space, across the change of level, in a bent field.
inline Refined refined_source(const Tree &tree) {
  return {tree, RKLC_CARTESIAN, unit_mapping, [](Case &c) {
            c.set_field([](const Point &x) { return Point{1, std::sin(3 * x[0]), 0.2}; });
            c.pressure = c.sample(
                [](const Point &x) { return std::hypot(x[0] - 0.4, x[1] - 0.5) < 0.15 ? 1 : 0; });
          }};
}

}  // namespace support
