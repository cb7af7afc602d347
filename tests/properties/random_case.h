// Valid but hostile states, and the transformations under which their answers must not change.
#pragma once

#include <iosfwd>

#include "support/solver.h"

namespace support {

// Small whole numbers, each simplest at 0, so that a failing recipe shrinks to a plain one.
struct Recipe {
  int geometry = 0;
  int extra_dimensions = 0;
  Index extra_cells{};  // beyond one
  int stretched = 0;
  int periodic_axes = 0;  // one bit each
  int density_decades = 0, temperature_decades = 0;
  int texture = 0;  // smooth, patches, or different in every cell
  int field = 0;    // none, uniform, smooth with nulls, or random with field-free cells
  int spitzer = 0, across = 0, unsaturated = 0;
  int transverse = 0;
  int tau_doublings = 0;  // from dt_p
  int seed = 0;
};
std::ostream &operator<<(std::ostream &out, const Recipe &r);

// A closed system.
Case make_case(const Recipe &r);
double shortest_dt(Case c);  // with all the gas at its highest T, and no ceiling
double make_tau(const Recipe &r, Case c);
Cuts make_cuts(const Recipe &r, const Case &c);

// A converged run, against which one advance is judged.
class Reference {
 public:
  Reference(const Case &start, double tau);

  // The worst cell's. Where that is over half the tolerance, the reference's own error could
  // decide, so it is first made finer.
  double error_of(const Case &result, double tolerance);

 private:
  Case start_, exact_;
  double tau_;
  bool refined_ = false;
};

Case mirrored(const Case &c, int d);
Case swapped(const Case &c, int d, int e);

// The case after an advance as the first part of a grid that is some times longer. Past an
// insulating layer, the rest holds dense gas at another temperature, which varies from cell to cell
// by the share `roughness`.
Case advance_beside_other_gas(const Case &c, int times_larger, double temperature, double roughness,
                              double tau);

// The pressure after an advance on arrays with shuffled axes, padding and reversed strides.
Field advance_in_random_layout(const Recipe &r, Case c, double tau);

}  // namespace support
