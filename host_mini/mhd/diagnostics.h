// Integrals and extrema of a state, with the same bits on any decomposition.
#pragma once

#include "mhd/state.h"

namespace mini {

// Integrals cover the grid as it is: whole rings, but not the far side of a symmetry plane.
struct Diagnostics {
  double mass = 0;
  double kinetic_energy = 0;
  double magnetic_energy = 0;
  double internal_energy = 0;
  double total_energy = 0;
  double min_density = 0;
  double max_density = 0;
  double min_p_over_rho = 0;  // the temperature, but for its scale
  double max_p_over_rho = 0;
  double max_div_b = 0;  // max |div B| times the least cell width, over max |B|; 0 if B = 0
};

// Collective.
Diagnostics diagnose(const State &state);

}  // namespace mini
