// The temperatures that a repair aims at: the step's own, but with every new spot levelled.
//
// In a long step a cell may rightly end below its starting range (kernel/spots.h), because colder
// gas lies further away. Then a path of never-rising T leads from it to a cell that did stay in its
// range. A cell with no such path lies in a new cold spot, and its target is the level to which
// that spot would fill, like a pond, before it spills into such a path. Hot spots are the converse.
#pragma once

#include "kernel/spots.h"
#include "stepping/stages.h"

namespace rklc {

StepStates step_states(const Block &block, const SuperStep &step);

// Fills an array and its halo, for the kinds of spot that were found.
Routine find_targets(Domain &domain, const SuperStep &step, Spots spots, const Slot &targets);

}  // namespace rklc
