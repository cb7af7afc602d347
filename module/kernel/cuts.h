// The two halves of one round of a repair (stepping/repair.h), on one block. A cell's cut is
// the share of its outflows (positive) or of its inflows (negative) that it takes back.
#pragma once

#include "grid/metric.h"
#include "grid/run_set.h"
#include "kernel/inspect.h"

namespace rklc {

struct CutSite {
  const Layout *layout;
  const Metric *metric;
  Range bounds;
  double least_scale;  // see Yardstick
  const double *start, *open, *capacity;
  double specific_heat;
  double *temperature;             // the step's end
  std::array<double *, 3> energy;  // through each cell's high faces
  double *cut;
  double *escalation;  // how many times its deficit a cell last took back; 0 until it is cut
};

struct CutCounts {
  double cells = 0;
  double first_time = 0;  // of those, the ones that had not been cut before
};

// Sets the cuts in the runs of `changed`, which it empties. Adds to `touched` the runs that they
// will change.
CutCounts choose_cuts(const CutSite &site, RunSet &changed, RunSet &touched);

// With the halo of the cuts filled: moves the energy back in the runs of `touched`, and hands those
// runs over to `changed`.
void apply_cuts(const CutSite &site, RunSet &touched, RunSet &changed);

}  // namespace rklc
