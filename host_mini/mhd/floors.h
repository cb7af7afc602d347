// The last resort for a cell that even a first-order update leaves without a valid state.
#pragma once

#include "mhd/fields.h"
#include "mhd/solver.h"

namespace mini {

struct Floored {
  bool density = false;
  bool pressure = false;
  double mass = 0;  // added, per volume; not finite if the cell is beyond repair
  double energy = 0;
};

// Repairs a cell of the next state, given the state before the step.
Floored apply_floors(const State &before, const SolverOptions &options, const Fields &next,
                     const Index3 &cell);

}  // namespace mini
