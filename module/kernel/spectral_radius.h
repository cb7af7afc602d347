// A bound on the operator's eigenvalues, on one slab of a block.
#pragma once

#include "kernel/operator.h"
#include "kernel/worst_cell.h"

namespace rklc {

struct SpectralRadius {
  WorstCell rate;  // the bound, times the heat capacity per mass
  double ceiling_cells = 0;
};

SpectralRadius bound_spectral_radius(const Operator &op, const double *temperature, const Box &slab,
                                     double *scratch);

}  // namespace rklc
