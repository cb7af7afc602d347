// The check of a finished super-step over all blocks, and its repair if it passes.
#pragma once

#include "stepping/ceiling.h"
#include "stepping/stability.h"
#include "stepping/stages.h"
#include "stepping/step_control.h"

namespace rklc {

// What is known of the state between super-steps.
struct Progress {
  Range range;  // of T in the cells
  CeilingNeeds ceiling{};
  Stability stability{};
  double variance = 0;  // the largest so far, summed over cells, with the bounds' range as the unit
};

// The local_distance over all blocks. The first temperature must have its halos.
Routine find_distance(Domain &domain, const Slot &temperature, const Slot &other, double &distance);

// With bounds = off: throws unless the result is finite.
Routine require_finite(Domain &domain, SuperStep &step, Progress &now);

// With bounds = on: decides whether to keep the step. If so, its result has been brought within the
// bounds, and the progress describes it, all but its stability. If not, the progress may ask for a
// higher ceiling. Either way the end's halos are filled.
Routine check_step(Domain &domain, SuperStep &step, StepControl &control, Progress &now,
                   bool &keep);

}  // namespace rklc
