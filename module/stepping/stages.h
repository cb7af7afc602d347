// The one stage loop, for every integrator.
#pragma once

#include "stepping/domain.h"

namespace rklc {

struct SuperStep {
  const Slot &start;  // complete at the step's time, and left as it is
  double time = 0, tau = 0;
  double end_time = 0;  // time + tau, but never rounded past the end of the advance
  Method method = Method::rkl2;
  int stages = 0;
  bool keeps_all_faces = false;  // their energies; those of open boundaries are always kept
  bool from_faces = false;  // take the result from those energies, which conserves more exactly
  bool sums_error = false;  // for RKL2 and rkl1_pair; rkl_sum always does, and others cannot

  // Set by run_stages: the result, and what its error is estimated from. That is the summed error
  // if there is one, or else the first rate, the last stage but one, and the share of tau after
  // that.
  Slot end{}, error{}, first_rate{}, before_end{};
  double last_interval = 1;

  // Set by the check: the range that the result must keep to, and that of the whole pass so far.
  Range bounds{}, span{};

  void drop_estimates() {
    error = {};
    first_rate = {};
    before_end = {};
  }
};

// With bounds = on, the walls and halos of the result are filled, for the check.
Routine run_stages(Domain &domain, SuperStep &step);

// Puts area times flux in the step's face energies, for a complete temperature.
Routine evaluate_fluxes(Domain &domain, const Slot &temperature);

}  // namespace rklc
