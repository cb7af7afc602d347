#include "stepping/advance.h"

#include "stepping/check.h"
#include "stepping/pass.h"
#include "stepping/state.h"
#include "stepping/trust.h"

namespace rklc {
namespace {

// Each later pass has a tolerance this many times smaller, and steps at most half as long, so that
// it has half of the error or less. Its ceiling is the one for that tolerance.
constexpr double kFinerTolerance = 4;

// Two passes agree if they differ by at most this share of the tolerance. The finer one's error is
// then about as large, or smaller. The margin is for repaired gas, whose errors fall more slowly.
constexpr double kAgreement = 0.25;

// A pass is begun only if the work limit leaves this many times the stages of the one before.
constexpr double kRoomForPass = 4;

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
          .ceiling_factor = coarser.demand.ceiling_factor * kFinerTolerance};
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
    co_await find_distance(domain, pass.last, coarser, stats.pass_difference);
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
  if (!is_trusted(domain, pass)) co_await confirm(domain, at_start, pass);
  last = std::move(pass.last);
}

}  // namespace rklc
