// An advance is one pass through its time, or several if one cannot be trusted.
//
// A super-step's estimate sees only that step's own error. It does not see errors add up or grow
// over many steps, and it is unsure beside jumps. So such an advance is taken again from its
// start, more finely each time, until two passes agree in every cell. The last one is kept.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// Leaves first as it is, and the result in last, which stays empty if nothing conducts. It ends
// with a reduction, so that all blocks succeed or fail together.
Routine advance(Domain &domain, const Slot &first, double time, double tau, Slot &last);

}  // namespace rklc
