// What is known of the state before a super-step, over all blocks.
//
// dt_p is the longest stable forward-Euler step, 2 / (a bound on the operator's eigenvalues). The
// estimate of Vaidya et al. (2017, eqs. 11 and 12) is not used: its factor cos(theta) vanishes
// where B lies across grad T, and the operator's eigenvalues do not.
#pragma once

#include "stepping/stages.h"

namespace rklc {

struct Outlook {
  double dt_p = 0;
  double first_step = kInfinity;      // the longest that should be tried first
  double time_to_bounds = kInfinity;  // in which a cell would reach them at its present rate
};

// For a complete temperature, with one reduction. With `rates`, the step's first stage, it also
// looks at those. The task's first outlook goes into the statistics.
Routine find_outlook(Domain &domain, const Slot &temperature, const Slot *rates, Outlook &outlook);

// What errors are judged against.
Yardstick yardstick_of(const GlobalState &global);

}  // namespace rklc
