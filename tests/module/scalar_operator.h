// The conduction operator and RKL2 in plain scalar loops, on the grids of scalar_grid.h.
#pragma once

#include "module/scalar_flux.h"

namespace support {

// What a Case does not hold. An empty field is left unbound.
struct Extras {
  Field kappa_factor, cell_kind;
  double ceiling = INFINITY;  // the most kappa / rho; the library works out its own
};

class ScalarOperator {
 public:
  // Follows the case's options transverse, saturation, bounds and limiter_floor.
  explicit ScalarOperator(const Case &c, const Extras &extras = {});

  // The flux through the faces of each axis, in the order of Solver::heat_flux.
  std::array<Field, 3> heat_flux(const Field &temperature);

  // dT/dt in every cell.
  Field rate(const Field &temperature);

  // The temperature after one RKL2 super-step.
  Field rkl2(const Field &start, double tau, int stages);

  scalar::Rules rules;

 private:
  const Case &case_;
  scalar::Grid grid_;
  double lowest_ = 0, highest_ = INFINITY;  // kappa and q take T clamped to these
  std::vector<scalar::Cell> cells_;
};

}  // namespace support
