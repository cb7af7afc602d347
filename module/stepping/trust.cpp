// A step's estimate sees only that step's own error in time. So a pass is doubted where its
// estimates add up to too many tolerances, and how many that is depends on the gas. The limits were
// set against converged runs, which tests/properties repeats.
#include "stepping/trust.h"

#include "stepping/local_gas.h"

namespace rklc {
namespace {

// Where T spans enough for fronts, an early error can grow. A pass of more than so many steps is
// then trusted only up to such a sum.
struct StepLimit {
  double steps, sum;
};
constexpr StepLimit kLimitsAtFronts[] = {{4, 1.5}, {8, 0.5}};

// In other gas an early error only decays. But it may do so slowly if the gas is rough or repaired.
constexpr double kMostSumIfRough = 3;

// Pairs have little margin, however few they are, and first-order errors add up.
constexpr double kMostSumOfPairs = 1.5;

// In a pass of fewer steps than the first of these, where the density steps by the second across a
// face, the estimates can be four times too low.
constexpr double kFewestStepsAtJump = 8;
constexpr double kSteepestTrustedStep = 30;
constexpr double kMostSumAtJump = 0.25;

// In rough gas with a tolerance below this, the terms that the estimates leave out matter, and can
// be ten times as large.
constexpr double kLeastTrustedTolerance = 0.02;
constexpr double kMostFineSum = 1.0 / 16;

// The ceiling's error is not among the estimates, so second-order steps must leave room for it.
constexpr double kMostSumIfCapped = 0.75;

// That error grows with the cells that saturated heat crosses in the advance, along paths that the
// check of single faces does not see. Past this many, only a higher ceiling can tell it. A step of
// hydrodynamics at a Courant number of 0.4 stays just below.
constexpr double kMostCellsCrossed = 1.0 / 3;

}  // namespace

bool is_trusted(const Domain &domain, const Pass &pass) {
  const GlobalState &global = domain.global;
  const PassRecord &record = pass.record;
  const double tolerance = domain.options.tolerance;
  const double sum = record.summed_error / tolerance;
  const double sum_of_pairs = record.summed_in_pairs / tolerance;
  if (record.blind || sum_of_pairs > kMostSumOfPairs) return false;
  if ((record.rough || domain.stats.repair_sweeps > 0) && sum > kMostSumIfRough) return false;

  const bool has_fronts = global.bounds.width() > kWeaklyNonlinearSpread * global.bounds.high;
  for (const StepLimit &limit : kLimitsAtFronts) {
    if (has_fronts && record.steps > limit.steps && sum > limit.sum) return false;
  }
  if (record.steps < kFewestStepsAtJump && global.density_step > kSteepestTrustedStep &&
      sum > kMostSumAtJump)
    return false;

  const bool fine =
      tolerance < kLeastTrustedTolerance && (record.rough || domain.law.has_density_jumps);
  if (fine && sum > kMostFineSum) return false;
  return domain.stats.ceiling_cells == 0 ||
         (!fine && sum - sum_of_pairs <= kMostSumIfCapped &&
          cells_crossed(domain, global.bounds.high, pass.tau) <= kMostCellsCrossed);
}

}  // namespace rklc
