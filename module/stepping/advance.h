// Takes a temperature through the time of an advance, super-step by super-step.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// Completes the task's first temperature at a time, and sets its ceiling.
Routine complete_first_state(Domain &domain, const Slot &first, double time);

// Leaves the result in last, which stays empty if nothing conducts. It leaves first as it is, but
// gives it back to the pool if that runs short. It ends with a reduction, so that all blocks
// succeed or fail together.
Routine advance(Domain &domain, Slot &first, double time, Slot &last);

}  // namespace rklc
