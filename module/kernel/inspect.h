// What the step control reads from the cells, before and after a super-step. The temperatures must
// have their halos. open is Medium::open: insulating cells are passed over.
#pragma once

#include "base/range.h"
#include "kernel/worst_cell.h"

namespace rklc {

// A temperature may miss its true value by this share through the round-off of one stage.
constexpr double kRoundOff = 2e-15;

// An error in a cell is judged against the hottest T among it and the cells across its faces, but
// against no more than the width of the bounds, and no less than least_scale.
struct Yardstick {
  Range bounds;
  double least_scale = 0;
};

// What the first stage tells of the step to come. Rates are those of Stage::first_rate.
struct FirstLook {
  WorstCell fastest;   // the rate over the yardstick, among the cells where T is sharply bent
  double urgency = 0;  // the rate over the distance to the bound that it leads to
};

// T is sharply bent where a second difference exceeds this share of the yardstick.
FirstLook look_at_rates(const Layout &layout, const double *temperature, const double *rate,
                        const double *open, const Yardstick &yardstick, double bent,
                        const Box &slab);

// What a finished super-step is judged by.
struct Inspection {
  const double *start = nullptr, *end = nullptr, *open = nullptr;
  const double *middle = nullptr;  // a stage, or null if there is no estimate
  double middle_time = 0;          // as a share of the step
  double round_off = 0;            // the share of T that the stages may have lost in rounding
  Yardstick yardstick;
};

// A cell is a new cold spot if it ends colder than all that touch it, and below the range that it
// and they started in. A new hot spot is the converse. The true solution makes neither.
struct Findings {
  Range temperature;  // a value that is not finite makes it reach down to minus infinity

  // How far the middle stage lies from the line between the ends, and the same over the hottest T
  // nearby. The rest of the yardstick waits until the step's own bounds are known.
  WorstCell bow, relative_bow;

  WorstCell spot;  // the depth of a new spot, as a share of T
};

Findings inspect_step(const Layout &layout, const Inspection &step, const Box &slab);

// Findings::temperature alone.
Range range_of(const Layout &layout, const double *temperature, const double *open,
               const Box &slab);

}  // namespace rklc
