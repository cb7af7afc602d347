// Takes a temperature once through the time of an advance, super-step by super-step.
#pragma once

#include "stepping/ceiling.h"
#include "stepping/stability.h"
#include "stepping/step_control.h"

namespace rklc {

// Completes the task's first temperature at a time, and finds its ceiling and its dt_p.
Routine examine_first_state(Domain &domain, const Slot &first, double time,
                            const CeilingNeeds &needs, Stability &stability);

struct Pass {
  const Slot &first;  // left as it is
  double time = 0, tau = 0;
  Demand demand;

  // Set by run_pass. The result stays empty if nothing conducts.
  Slot last{};
  PassRecord record{};
};

// It ends with a reduction, so that all blocks succeed or fail together.
Routine run_pass(Domain &domain, Pass &pass);

}  // namespace rklc
