// The one stage loop, for every integrator.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// Beside its start: the first rate, two stages in turn, and the middle one.
constexpr int kArraysOfStep = 4;

struct SuperStep {
  const Slot &start;  // complete at the step's time, and left as it is
  double time = 0, tau = 0;
  double end_time = 0;  // time + tau, but never rounded past the end of the advance
  Method method = Method::rkl2;
  int stages = 0;
  bool keeps_all_faces = false;  // their energies; those of open boundaries are always kept
  bool from_faces = false;  // take the result from those energies, which conserves more exactly

  Slot first_rate{};  // between the first stage and the later ones
  Slot end{};         // the result

  // What its error is estimated from. The array is empty if there is no estimate.
  Slot middle{};
  MiddleStage estimate{};
};

// Evaluates the fluxes of the start, which needs no plan: the step's length may follow from them.
// With `all_faces`, or whenever a repair may need them, it puts area times flux in the face
// energies.
Routine run_first_stage(Domain &domain, SuperStep &step, bool all_faces = false);

// Completes a step that has been planned since. With bounds = on, the walls and halos of the result
// are filled, for the check.
Routine run_later_stages(Domain &domain, SuperStep &step);

}  // namespace rklc
