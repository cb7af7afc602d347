#include "stepping/advance.h"

#include <cmath>

#include "stepping/ceiling.h"
#include "stepping/check.h"
#include "stepping/outlook.h"
#include "stepping/repair.h"
#include "stepping/state.h"
#include "stepping/step_control.h"

namespace rklc {
namespace {

// Past this many stages, the round-off of the recursion could add up to 1e-12 of the energy. AAG's
// sub-steps amplify it as much at once.
constexpr double kLongAdvance = 1000;

// A stage may overshoot, but kappa and q should see only a plausible T. So they take it clamped to
// the bounds, and to this factor beyond them if a boundary can drive T there within a step.
constexpr double kDrivenRange = 1.5;

// With bounds = off they take no less than this share of the lowest starting T.
constexpr double kLowestValidShare = 1e-3;

Range valid_range(const Domain &domain) {
  const Range &bounds = domain.global.bounds;
  if (domain.options.bounds == 0) return {kLowestValidShare * bounds.low, kInfinity};
  const double factor = domain.global.is_driven() ? kDrivenRange : 1;
  return {bounds.low / factor, bounds.high * factor};
}

// The most that kappa can change by, as a factor, while the cells start within a range of T.
double kappa_contrast(const Domain &domain, Range cells) {
  const GlobalState &global = domain.global;
  if (domain.law.form == KappaForm::constant) return 1;
  if (global.kappas_exchanged || global.is_driven()) return kInfinity;
  cells.merge(global.wall_range);
  return cells.low > 0 ? std::pow(cells.high / cells.low, std::abs(global.exponent)) : kInfinity;
}

// Completes a temperature whose halos are filled, and takes the first stage from it.
Routine begin_step(Domain &domain, SuperStep &step) {
  if (domain.global.is_driven()) domain.law.set_valid_range(valid_range(domain));
  co_await complete_coefficients(domain, step.start, step.time);
  co_await run_first_stage(domain, step);
}

// Throws if a step that is not finite, or that has drained a cell, cannot be mended by a shorter.
void require_hope(const StepControl &control, const Verdict &verdict, double time) {
  if (!control.is_hopeless()) return;
  if (!verdict.is_finite() || verdict.bounds.low > 0) {
    throw Error(RKLC_ERROR_DATA,
                "the heat flux overflows however short the step; check the units of kappa, density "
                "and energy");
  }
  throw Error(RKLC_ERROR_DATA,
              "at time %g the flux out through an RKLC_FLUX boundary has taken all the heat of a "
              "cell beside it; the gas cannot supply that flux",
              time);
}

// Decides whether to keep a step, and if so brings it within its bounds.
Routine judge(Domain &domain, SuperStep &step, double dt_p, StepControl &control, Verdict &verdict,
              bool &keep) {
  keep = false;
  co_await check_step(domain, step, dt_p, verdict);
  const double lowest = verdict.bounds.low;
  bool sound =
      verdict.is_finite() && (lowest > 0 || (lowest == 0 && domain.global.diffuses_energy));
  if (sound && control.passes(verdict.miss)) {
    const double miss = verdict.miss;
    if (!needs_repair(domain, verdict)) {
      co_await round_to_bounds(domain, step, verdict);
    } else if (!step.keeps_all_faces) {
      // The face energies were not kept, to save time. The same step gives them.
      step.keeps_all_faces = true;
      co_return;
    } else {
      co_await repair(domain, step, verdict.bounds, sound);
      if (sound) co_await check_step(domain, step, dt_p, verdict);
      verdict.miss = std::max(verdict.miss, miss);
    }
  }
  if (!sound) {
    require_hope(control, verdict, step.time);
    co_return control.reject(kInfinity);
  }
  keep = control.passes(verdict.miss);
  if (keep) co_return;
  control.reject(verdict.miss);
  domain.shortening_cell = verdict.worst_cell;
}

// Takes one super-step, as often as it needs to be tried. `cells` is the range of their T.
Routine super_step(Domain &domain, SuperStep &step, const Outlook &outlook, double end_of_advance,
                   StepControl &control, Range &cells) {
  const Options &options = domain.options;
  Stats &stats = domain.stats;
  const bool checked = options.bounds != 0;
  Verdict verdict;
  CeilingSurvey survey;
  for (bool keep = false;;) {
    control.plan(outlook.dt_p, kappa_contrast(domain, cells), stats.stages);
    step.method = control.method();
    step.tau = control.step();
    step.end_time = std::min(step.time + step.tau, end_of_advance);
    step.stages = control.stages();
    step.from_faces =
        checked && (stats.stages + step.stages > kLongAdvance || step.method == Method::aag);
    // Keeping the energy of every face costs a tenth more, and a repair needs it.
    step.keeps_all_faces = step.keeps_all_faces || step.from_faces || options.face_energy != 0 ||
                           stats.repair_sweeps > 0 || step.tau >= outlook.time_to_bounds;
    co_await run_later_stages(domain, step);
    if (!checked) {
      co_await require_finite(domain, step, outlook.dt_p, verdict);
      break;
    }
    if (!control.is_last()) survey.take(domain, step.end, cells.high);
    co_await judge(domain, step, outlook.dt_p, control, verdict, keep);
    if (keep) break;
    ++stats.retries;
    // The check has changed the start's halo beside a prescribed flux.
    if (domain.global.has_fluxes) co_await fill_temperature_halos(domain, step.start, step.time);
    co_await begin_step(domain, step);
  }
  if (checked && !control.is_last()) domain.law.ceiling = survey.ceiling(domain);
  if (checked) domain.global.bounds = verdict.bounds;
  control.accept(verdict.miss);
  cells = verdict.temperature;
  stats.largest_error = std::max(stats.largest_error, verdict.error);
  ++stats.super_steps;
  domain.team.for_each_block([&](size_t n) {
    Block &block = *domain.blocks[n];
    block.energies.accept_step(block.patch);
    if (domain.global.has_held)
      block.energies.count_held_cells(block.patch, block.medium, block.flags.data());
  });
}

}  // namespace

Routine complete_first_state(Domain &domain, const Slot &first, double time) {
  domain.law.set_valid_range(valid_range(domain));
  co_await complete_coefficients(domain, first, time);
  CeilingSurvey survey;
  survey.take(domain, first, domain.global.cell_range.high);
  if (domain.all.has_variables()) co_await domain.all.reduce();
  domain.law.ceiling = survey.ceiling(domain);
}

Routine advance(Domain &domain, Slot &first, double time, Slot &last) {
  const FluxLaw &law = domain.law;
  const bool checked = domain.options.bounds != 0;
  const double end = time + domain.tau;
  StepControl control(
      domain.options, domain.tau,
      {.stiffens = law.form != KappaForm::constant || law.clips(), .clips = law.clips()});
  Range cells = domain.global.cell_range;
  co_await complete_first_state(domain, first, time);
  do {
    SuperStep step{.start = last ? last : first, .time = std::min(time + control.elapsed(), end)};
    if (last) {
      if (domain.pool.free() < kArraysOfStep) first = {};
      if (!checked) co_await fill_temperature_halos(domain, last, step.time);
      co_await begin_step(domain, step);
    } else {
      co_await run_first_stage(domain, step);
    }
    Outlook outlook;
    co_await find_outlook(domain, step.start, checked ? &step.first_rate : nullptr, outlook);
    if (!last) {
      const bool conducts = outlook.dt_p < std::numeric_limits<double>::max();
      if (control.finished() || !(conducts || domain.global.is_driven())) break;
      control.start_with(outlook.first_step, outlook.dt_p);
    }
    co_await super_step(domain, step, outlook, end, control, cells);
    last = std::move(step.end);
  } while (!control.finished());
  domain.stats.passes = 1;
  domain.stats.t_min = cells.low;
  domain.stats.t_max = cells.high;
}

}  // namespace rklc
