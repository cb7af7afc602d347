// Brings a super-step's result within the range of T without losing energy. The step has passed its
// check, so it has left that range by half a per cent at most.
//
// A cell below the range scales down the energy that left through its faces, by its deficit; a cell
// above it scales down what came in. That may push a neighbour out in turn, so the correction is
// repeated on the cells concerned. A cell's correction grows at each repeat, until its outflow is
// what it could pay from its own starting energy. Such a cell stays in range whatever its
// neighbours do. Each round works from the last one's values, so the result does not depend on the
// order of the cells or on the blocks.
#pragma once

#include "stepping/check.h"

namespace rklc {

// Whether the step has left its bounds by more than round-off.
bool needs_repair(const Domain &domain, const Verdict &verdict);

// If it has not: clamps the result, and its range in the verdict.
Routine round_to_bounds(Domain &domain, const SuperStep &step, Verdict &verdict);

// Changes step.end and the face energies, which must have been kept on all faces, and fills the
// end's halos again. It fails if its rounds run out.
Routine repair(Domain &domain, const SuperStep &step, Range bounds, bool &succeeded);

}  // namespace rklc
