// Takes a temperature through a time, super-step by super-step.
#pragma once

#include "stepping/stability.h"

namespace rklc {

// Completes the task's first temperature at a time, and finds its ceiling and its dt_p. tau is as
// in CeilingNeeds.
Routine examine_first_state(Domain &domain, const Slot &first, double time, double tau,
                            Stability &stability);

// Leaves first as it is, and the result in last, which stays empty if nothing conducts. It ends
// with a reduction, so that all blocks succeed or fail together.
Routine advance(Domain &domain, const Slot &first, double time, double tau, Slot &last);

}  // namespace rklc
