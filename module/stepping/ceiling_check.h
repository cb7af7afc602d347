// Checks the ceiling (ceiling.h) against the state that a super-step ends in.
//
// The choice of the ceiling assumes that gas carries no more than its own q. Thin gas beside denser
// gas can receive far more, and may do so through a face that lies nearly along the field, or only
// by kappa_perp. Then the cap holds back a difference in T that should have vanished. So at each
// capped face the error is taken as the lesser of two amounts: the change of the cell's T that
// would let the uncapped law carry the same flux, and the change that the flux withheld would make
// in the whole advance.
#pragma once

#include "stepping/domain.h"
#include "stepping/step_control.h"

namespace rklc {

// For a complete temperature, finds a ceiling that should keep those errors within an allowance. It
// is 0 if the present one does.
Routine find_needed_ceiling(Domain &domain, const Slot &temperature, CeilingAllowance allowance,
                            double &needed);

}  // namespace rklc
