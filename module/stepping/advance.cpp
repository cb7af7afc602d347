#include "stepping/advance.h"

#include "stepping/pass.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// ---- When one pass is not trusted ----

// It has more than so many super-steps, whose estimates add up to more than so many tolerances.
// That holds where T spans enough for fronts; in other gas an early error only decays.
struct StepLimit {
  double steps, sum;
};
constexpr StepLimit kStepLimits[] = {{4, 1.5}, {8, 0.5}};

// Or those of its pairs do, however few. They have little margin, and first-order errors add up.
constexpr double kMostTrustedSumOfPairs = 1.5;

// Or it takes fewer steps than the first of these, and the density steps by the second across a
// face. The estimates can then be four times too low, and may add up to only this share of the
// tolerance.
constexpr double kFewestStepsAtJump = 8;
constexpr double kSteepestTrustedStep = 30;
constexpr double kMostTrustedSumAtJump = 0.25;

// Or the gas is rough and the tolerance is below this. The terms that the estimates leave out then
// matter, and can be ten times as large. The ceiling's error is not among the estimates at all.
constexpr double kLeastTrustedTolerance = 0.02;
constexpr double kMostTrustedFineSum = 1.0 / 16;

// ---- The later passes ----

// Each has a tolerance this many times smaller, and steps at most half as long, so that it has half
// of the error or less. Its ceiling is twice as high, for the same reason.
constexpr double kFinerTolerance = 4;
constexpr double kHigherCeiling = 2;

// Two passes agree if they differ by at most this share of the tolerance. The finer one's error is
// then about as large, or smaller. The margin is for repaired gas, whose errors fall more slowly.
constexpr double kAgreement = 0.25;

// A pass is begun only if the work limit leaves this many times the stages of the one before.
constexpr double kRoomForPass = 4;

bool is_trusted(const Domain &domain, const PassRecord &record) {
  const double tolerance = domain.options.tolerance;
  const double sum = record.summed_error / tolerance;
  const Range &span = domain.global.bounds;
  const bool has_fronts = span.width() > kWeaklyNonlinearSpread * span.high;
  for (const StepLimit &limit : kStepLimits) {
    if (has_fronts && record.steps > limit.steps && sum > limit.sum) return false;
  }
  if (record.summed_in_pairs > kMostTrustedSumOfPairs * tolerance) return false;
  if (record.steps < kFewestStepsAtJump && domain.global.density_step > kSteepestTrustedStep &&
      sum > kMostTrustedSumAtJump)
    return false;
  if (tolerance >= kLeastTrustedTolerance || !(record.rough || domain.law.has_density_jumps))
    return true;
  return sum <= kMostTrustedFineSum && domain.stats.ceiling_cells == 0;
}

// Nothing is gained where most steps are as short as they can be, or where the flux is not
// continuous in T, so that no two passes need agree.
bool can_be_refined(const Domain &domain, const Pass &pass) {
  const PassRecord &record = pass.record;
  return record.estimated_steps > record.steps / 2 &&
         domain.law.transverse != Transverse::adaptive &&
         domain.stats.stages + kRoomForPass * record.stages <= domain.options.work_limit;
}

// It leaves enough of the work limit to take the coarser pass once more.
Demand finer_demand(const Pass &coarser, double work_limit) {
  return {.tolerance = coarser.demand.tolerance / kFinerTolerance,
          .longest_step = coarser.record.longest_step / 2,
          .work_limit = work_limit - coarser.record.stages,
          .ceiling_factor = coarser.demand.ceiling_factor * kHigherCeiling};
}

// Undoes what a pass has left behind, and takes another beside its result.
Routine run_again(Domain &domain, const GlobalState &at_start, Pass &pass) {
  domain.global.bounds = at_start.bounds;
  domain.global.wall_range = at_start.wall_range;
  for (Block *block : domain.blocks) {
    block->arrays.use_all();
    block->wall_temperatures = {};
    block->energies.start(block->patch.layout, domain.options.face_energy != 0);
  }
  domain.stats.retries += std::exchange(domain.stats.super_steps, 0);
  pass.last = {};
  co_await fill_temperature_halos(domain, pass.first, pass.time);
  co_await run_pass(domain, pass);
}

Routine find_difference(Domain &domain, const Slot &finer, const Slot &coarser,
                        double &difference) {
  difference = domain.team.highest_over_slabs(0, [&](const Block &block, const Box &slab) {
    return local_distance(block.patch.layout, block.arrays[finer], block.arrays[coarser],
                          block.medium.open, slab);
  });
  co_await domain.all.highest(difference).reduce();
}

// Replaces a pass by finer ones, until two agree or no finer one can be had.
Routine confirm(Domain &domain, const GlobalState &at_start, Pass &pass) {
  const Options &options = domain.options;
  Stats &stats = domain.stats;
  for (bool agreed = false; !agreed && can_be_refined(domain, pass);) {
    const Slot coarser = std::move(pass.last);
    const Demand affordable = std::exchange(pass.demand, finer_demand(pass, options.work_limit));
    try {
      co_await run_again(domain, at_start, pass);
    } catch (const Error &error) {
      if (error.code() != RKLC_ERROR_WORK_LIMIT) throw;
      pass.last = {};
    }
    if (!pass.last) {
      // The face energies of the coarser pass are gone.
      pass.demand = affordable;
      pass.demand.work_limit = kInfinity;
      co_await run_again(domain, at_start, pass);
      co_return;
    }
    ++stats.passes;
    co_await find_difference(domain, pass.last, coarser, stats.pass_difference);
    agreed = stats.pass_difference <= kAgreement * options.tolerance;
  }
}

}  // namespace

Routine advance(Domain &domain, const Slot &first, double time, double tau, Slot &last) {
  const Options &options = domain.options;
  const GlobalState at_start = domain.global;
  Pass pass{first, time, tau, {options.tolerance, tau, options.work_limit}};
  co_await run_pass(domain, pass);
  domain.stats.passes = 1;
  if (!is_trusted(domain, pass.record)) co_await confirm(domain, at_start, pass);
  last = std::move(pass.last);
}

}  // namespace rklc
