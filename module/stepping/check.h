// The check of a finished super-step over all blocks.
#pragma once

#include "stepping/stages.h"

namespace rklc {

struct Verdict {
  bool is_finite() const { return temperature.low > -kInfinity; }

  Range temperature{};  // of the cells at the step's end
  Range bounds{};       // that they must keep to
  double error = 0;     // the largest estimate, in the measure of the option tolerance

  // Of the estimate, the deepest new spot and the furthest that T has left the bounds, the greatest
  // share of what is allowed. The step fails if this is over 1.
  double miss = 0;
  CellElection worst_cell{};
};

// With bounds = on. The end's halos must be filled. It takes one reduction.
Routine check_step(Domain &domain, const SuperStep &step, double dt_p, Verdict &verdict);

// With bounds = off: finds the temperature's range, and throws unless it is finite.
Routine require_finite(Domain &domain, const SuperStep &step, double dt_p, Verdict &verdict);

}  // namespace rklc
