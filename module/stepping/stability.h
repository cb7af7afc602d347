// The longest stable forward-Euler step, dt_p = 2 / (a bound on the operator's eigenvalues).
//
// The estimate of Vaidya et al. (2017, eqs. 11 and 12) is not used: its factor cos(theta) vanishes
// where B lies across grad T, and the operator's eigenvalues do not.
#pragma once

#include "kernel/inspect.h"
#include "stepping/domain.h"

namespace rklc {

struct Stability {
  double dt_p = 0;
  double cells = 0, ceiling_cells = 0;
  double stiffest_cell = 0;  // as a key; infinite unless it is on this process
  Roughness roughness{};     // its outlying cells are those at the bounds
};

// For a complete temperature, over all blocks. It leaves the roughness as it is.
Routine find_stability(Domain &domain, const Slot &temperature, Stability &out);

// The least dt_p of the cells in and beside each Block::outgrown, and beside the halo cells whose
// end / start lies outside the harmless ratios. No other cell can have made a super-step unstable.
Routine find_outgrown_dt(Domain &domain, const Slot &start, const Slot &end, Range harmless,
                         double &dt_p);

// Measures this process's roughness, and adds it to the next reduction.
void add_roughness(Domain &domain, const Slot &temperature, Stability &out);

// Measures this process's largest ratio of q_weight across a face, and adds it to the next
// reduction. It is left at 1 where it cannot matter.
void add_density_step(Domain &domain);

// Puts dt_p in the statistics, and adds the cell that sets it to the next reduction.
void locate_stiffest_cell(Domain &domain, const Stability &stability);

// Puts that cell in the statistics, with a reduction of its own if there has been none since.
Routine report_stiffest_cell(Domain &domain);

}  // namespace rklc
