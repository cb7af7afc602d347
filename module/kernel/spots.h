// New cold and hot spots. A cell's starting range is that of T in it and the cells that touch it
// when a super-step begins. The cell is a new cold spot if it ends below that range and none of
// those cells ends colder; a new hot spot is the converse. The exact solution makes neither in a
// short step.
#pragma once

#include "base/range.h"
#include "grid/run_set.h"

namespace rklc {

// Gas is smooth where no second difference exceeds the first of these shares of T. There a starting
// range is widened by the second, since the cells sample a smooth extremum only to second order. A
// spot that deepens step by step in that way is no longer smooth before it is 1% deep.
constexpr double kSmoothCurvature = 1e-3;
constexpr double kSmoothAllowance = 2e-3;

// A temperature may miss a bound by this share through round-off alone.
constexpr double kRoundOff = 2e-15;

// A super-step's two temperatures, with their halos. T is taken clamped to bounds.
struct StepStates {
  const double *start, *end, *open;
  Range bounds;
};

// The deepest of each kind, as a share of T.
struct Spots {
  double cold = 0, hot = 0;

  // The most that a cell has risen above all that touch it, or sunk below them, even within its
  // starting range. It is a share of the hottest T among them.
  double overrun = 0;

  double deepest() const { return std::max(cold, hot); }
  void merge(const Spots &other) {
    cold = std::max(cold, other.cold);
    hot = std::max(hot, other.hot);
    overrun = std::max(overrun, other.overrun);
  }
};

Spots find_spots(const Layout &layout, const StepStates &step, const Box &slab);

// Puts in limited the end's T, clamped to each cell's starting range on the sides that are named.
void clamp_to_starting_ranges(const Layout &layout, const StepStates &step, bool cold, bool hot,
                              const Box &slab, double *limited);

// Moves each limited T on one side back towards the end's, as far as the limited values round it,
// until none moves. It starts from the runs in `due`, and leaves both sets empty. Only comparisons
// and copies are made, so the outcome does not depend on the order. Returns whether any moved.
bool drain_spots(const Layout &layout, const StepStates &step, bool cold, double *limited,
                 RunSet &due, RunSet &spare);

}  // namespace rklc
