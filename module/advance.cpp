#include "advance.hpp"

#include <cmath>

#include "ceiling.hpp"
#include "conductivity.hpp"
#include "exchange.hpp"
#include "face_output.hpp"
#include "repair.hpp"
#include "stability.hpp"
#include "step_control.hpp"
#include "threads.hpp"

namespace rklc {
namespace {

// Differences below this share of T are not judged: they may be round-off in the host's energy.
constexpr double kLeastSpread = 1e-8;

// Gas that follows a varying boundary may have no spread of its own, and is judged against this.
constexpr double kDrivenSpread = 0.1;

// Past this many stages, the round-off of the recursion could add up to 1e-12 of the energy. AAG's
// sub-steps amplify it as much at once.
constexpr double kLongAdvance = 1000;

// The state between super-steps.
struct Progress {
  double *temperature;
  Range range;  // of the cells
  Stability stability;
  double variance = 0;  // the largest so far, summed over cells, with the bounds' range as the unit
};

// Completes the state at a time, and finds its ceiling and its dt_p.
Routine survey_state(Block &block, Progress &now, double time, bool first) {
  co_await complete_state(block, now.temperature, time);
  co_await set_ceiling(block, now.temperature,
                       std::max(now.range.high, block.consensus.boundary_range.high));
  co_await find_stability(block, now.temperature, first, now.stability);
  block.running.ceiling_cells = std::max(block.running.ceiling_cells, now.stability.ceiling_cells);
}

Range judging_scale(const Consensus &consensus) {
  Range scale = consensus.bounds;
  scale.include(scale.low +
                (consensus.boundaries_vary ? kDrivenSpread : kLeastSpread) * scale.high);
  return scale;
}

// The ratios of T within which kappa grows by no more than a factor.
Range harmless_ratios(const Block &block, double slack) {
  if (std::isinf(slack)) return {-kInfinity, kInfinity};
  if (block.consensus.kappas_travel || block.consensus.boundaries_vary) return {};
  const double ratio = std::pow(slack, 1 / block.options.exponent);
  return block.options.exponent > 0 ? Range{-kInfinity, ratio} : Range{ratio, kInfinity};
}

// Looks at a finished super-step on all blocks, and widens the bounds by its boundary values.
Routine inspect(Block &block, const SuperStep &step, double slack, Findings &found) {
  block.link.attempt([&] {
    block.boundaries.impose_temperatures(block.grid, block.layout, step.time + step.tau, step.end,
                                         block.boundary_temperatures);
  });
  Consensus &consensus = block.consensus;
  const Range scale = judging_scale(consensus);
  const Inspection inspection{step.start,
                              step.before_end,
                              step.end,
                              block.work.first_rate.data(),
                              step.tau / block.specific_heat(),
                              step.last_interval,
                              scale,
                              harmless_ratios(block, slack)};
  found = merge_over_slabs<Findings>(
      block.layout, block.options.thread_count(),
      [&](int /*slab*/, const Box &box) { return inspect_step(block.layout, inspection, box); });
  consensus.boundary_range = block.boundary_temperatures;
  Extremes extremes;
  extremes.widest(found.temperature);
  extremes.widest(consensus.boundary_range);
  extremes.highest(found.not_finite);
  extremes.highest(found.beyond_ratio);
  co_await agree(block, extremes);
  consensus.bounds.merge(consensus.boundary_range);
}

bool within(const Range &range, const Range &bounds, double tolerance) {
  return range.low >= bounds.low * (1 - tolerance) && range.high <= bounds.high * (1 + tolerance);
}

// Decides on a super-step with bounds = on.
Routine judge(Block &block, const SuperStep &step, Findings found, Progress &now,
              StepControl &control, bool &keep) {
  keep = false;
  if (found.not_finite != 0) {
    control.reject_outright();
    co_return;
  }
  Stability end = now.stability;
  if (found.beyond_ratio != 0) {
    co_await complete_state(block, step.end, step.time + step.tau);
    co_await find_stability(block, step.end, false, end);
  }
  auto cells = static_cast<double>(block.layout.interior().count());
  co_await add_up(block, &cells, &found.sum_x, &found.sum_x_squared, &found.sum_error_squared);
  // One cell at each bound is the least variance that a state can start with.
  const double least = block.consensus.boundaries_vary
                           ? cells * std::pow(kDrivenSpread * block.consensus.bounds.high /
                                                  judging_scale(block.consensus).width(),
                                              2)
                           : 0.5;
  const double variance =
      std::max({(found.sum_x_squared - found.sum_x * found.sum_x / (cells * kSumUnits)) / kSumUnits,
                now.variance, least});
  const Range &bounds = block.consensus.bounds;
  const double overshoot =
      std::max(bounds.low - found.temperature.low, found.temperature.high - bounds.high);
  keep = control.acceptable({end.dt_p, overshoot / judging_scale(block.consensus).width(),
                             std::sqrt(found.sum_error_squared / kSumUnits / variance)});
  if (keep) now.variance = variance;
}

// Brings an accepted super-step within the bounds, and finds its range.
Routine enforce_bounds(Block &block, SuperStep &step, Range &range) {
  const Range bounds = block.consensus.bounds;
  if (within(range, bounds, 0)) co_return;
  if (!within(range, bounds, kRoundOff)) {
    if (step.record != Record::all) {
      // The face energies were not kept, to save time. The same step gives them.
      step.record = Record::all;
      ++block.running.retries;
      co_await complete_state(block, step.start, step.time);
      co_await run_stages(block, step);
    }
    co_await repair(block, step);
  }
  range = merge_over_slabs<Range>(block.layout, block.options.thread_count(),
                                  [&](int /*slab*/, const Box &box) {
                                    return clamp_cells(block.layout, bounds, box, step.end);
                                  });
  Extremes extremes;
  extremes.widest(range);
  co_await agree(block, extremes);
}

Record faces_to_record(const Block &block, const Stability &stability) {
  const bool repair_likely =
      block.options.bounds != 0 && (stability.near_bounds || block.running.repaired_cells > 0);
  if (repair_likely || block.options.face_energy != 0) return Record::all;
  return block.boundaries.any_open() ? Record::boundary : Record::none;
}

// Takes one super-step, as often as it needs to be tried.
Routine super_step(Block &block, double start_time, Progress &now, StepControl &control) {
  SuperStep step{.time = start_time + control.elapsed(),
                 .record = faces_to_record(block, now.stability),
                 .start = now.temperature};
  Findings found;
  for (bool keep = false; !keep;) {
    control.plan(now.stability.dt_p, block.running.stages);
    step.tau = control.step();
    step.stages = control.stages();
    step.from_faces =
        block.options.bounds != 0 && (block.running.stages + step.stages > kLongAdvance ||
                                      block.options.method() == Method::aag);
    if (step.from_faces) step.record = Record::all;
    co_await run_stages(block, step);
    co_await inspect(block, step, control.slack(), found);
    if (block.options.bounds == 0) break;
    co_await judge(block, step, found, now, control, keep);
    if (!keep) {
      ++block.running.retries;
      co_await complete_state(block, step.start, step.time);
    }
  }
  if (found.not_finite != 0) {
    throw Error(RKLC_ERROR_UNSTABLE,
                "the temperature is not finite after %d stages with tau = %g and dt_p = %g; take a "
                "shorter tau, or set bounds = on",
                step.stages, step.tau, now.stability.dt_p);
  }
  if (block.options.bounds != 0) co_await enforce_bounds(block, step, found.temperature);
  add_step_energies(block);
  control.accept();
  ++block.running.super_steps;
  now.temperature = step.end;
  now.range = found.temperature;
}

Routine advance(Block &block, TaskArguments task, Progress &now) {
  const double *const first = now.temperature;
  StepControl control(block.options, task.tau, constant_conductivity(block.op));
  if (block.options.face_energy != 0) {
    for (Buffer &energy : block.work.advance_energy) energy.clear();
  }
  const bool conducts = now.stability.dt_p < std::numeric_limits<double>::max();
  while (!control.finished() && (conducts || block.consensus.boundaries_vary)) {
    if (now.temperature != first)
      co_await survey_state(block, now, task.time + control.elapsed(), false);
    co_await super_step(block, task.time, now, control);
  }
  for_each_slab(block.layout, block.options.thread_count(), [&](int /*slab*/, const Box &box) {
    block.fields.add_change(block.layout, block.options, block.op.density, first, now.temperature,
                            box);
  });
  block.running.t_min = now.range.low;
  block.running.t_max = now.range.high;
}

}  // namespace

Routine run_task(Block &block, TaskArguments task) {
  co_await prepare(block, task);
  Progress now{block.work.temperature[0].data(), block.consensus.cell_range, {}};
  co_await survey_state(block, now, task.time, true);
  if (task.kind == RKLC_TASK_ADVANCE) {
    co_await advance(block, task, now);
    block.stats = block.running;
    block.present_time = task.time + task.tau;
  } else if (task.kind == RKLC_TASK_HEAT_FLUX) {
    evaluate_fluxes(block, now.temperature);
  } else {
    block.stats.take_dt(block.running);
  }
  block.stats.memory_bytes = static_cast<double>(block.work.bytes());
  if (task.kind != RKLC_TASK_ADVANCE || block.options.face_energy != 0) block.readable = task.kind;
}

}  // namespace rklc
