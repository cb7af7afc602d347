// The error of a super-step that comes from boundary values which change within it. The stages ask
// for those at a few times only, so a late or brief change would otherwise pass unseen.
#pragma once

#include "stepping/stages.h"

namespace rklc {

// Compares this process's callbacks with the straight line between the step's ends. The error is
// what the difference would do to a cell beside the boundary, over that cell's yardstick.
Worst<GlobalCell> find_boundary_error(Domain &domain, const SuperStep &step, double dt_p);

}  // namespace rklc
