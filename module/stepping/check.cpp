#include "stepping/check.h"

#include <cmath>
#include <mutex>

#include "physics/heat_capacity.h"
#include "stepping/bands.h"
#include "stepping/ceiling_check.h"
#include "stepping/error_estimate.h"
#include "stepping/jump_limiter.h"
#include "stepping/repair.h"
#include "stepping/state.h"
#include "stepping/targets.h"

namespace rklc {
namespace {

// Differences below this share of T are not judged: they may be round-off in the host's energy.
constexpr double kLeastSpread = 1e-8;

// Gas that follows a varying boundary may have no spread of its own, and is judged against this.
constexpr double kDrivenSpread = 0.1;

// One cell at each bound is the least variance that a state can have, summed over its cells.
constexpr double kLeastVariance = 0.5;

// A saturated flux can carry a cell past all its neighbours without any sign of it in the stages.
// The true T lies below the hottest of them, so the error counts as this many times the overrun.
constexpr double kOverrunShare = 1.5;

Range judging_scale(const GlobalState &global, Range bounds) {
  bounds.include(bounds.low +
                 (global.boundaries_vary ? kDrivenSpread : kLeastSpread) * bounds.high);
  return bounds;
}

// The ratios of T within which kappa grows by no more than a factor.
Range harmless_ratios(const GlobalState &global, double margin) {
  if (std::isinf(margin)) return {-kInfinity, kInfinity};
  if (global.kappas_exchanged || global.boundaries_vary) return {};
  const double ratio = std::pow(margin, 1 / global.exponent);
  return global.exponent > 0 ? Range{-kInfinity, ratio} : Range{ratio, kInfinity};
}

// A prescribed flux may take the cells beside it to any temperature, in the direction of its sign.
// Those temperatures go into the start's halo, as if they had been there all along, and are
// returned.
Range admit_driven_cells(const Patch &patch, double *start, const double *end) {
  const Layout &layout = patch.layout;
  Range driven;
  for (int n = 0; n < 2 * layout.ndim; ++n) {
    const int axis = n / 2;
    const int side = n % 2;
    const Boundary &boundary = patch.boundaries(axis, side);
    if (!boundary.has_flux()) continue;
    const ptrdiff_t outwards = (2 * side - 1) * layout.stride[axis];
    const Box inside = layout.interior();
    layout.with_halo().layer(axis, layout.edge(axis, side)).for_each_cell([&](const Index &index) {
      const ptrdiff_t cell = layout.at(index);
      const double change = end[cell] - start[cell];
      if (!std::isfinite(change) || (boundary.value && !(change * *boundary.value > 0))) return;
      start[cell + outwards] = end[cell];
      if (inside.contains(index)) driven.include(end[cell]);
    });
  }
  return driven;
}

struct StepReport {
  Findings cells;
  Spots spots;
  double repair_size = 0;

  void merge(const StepReport &other) {
    cells.merge(other.cells);
    spots.merge(other.spots);
    repair_size = std::max(repair_size, other.repair_size);
  }
};

// The bounds are the cells' range at the step's start, and what the boundaries have added. So they
// narrow from step to step, as they would from one advance to the next.
Routine set_bounds(Domain &domain, Range at_start, SuperStep &step) {
  GlobalState &global = domain.global;
  Range driven;
  if (global.boundaries_vary || global.has_fluxes) {
    for (const Block *block : domain.blocks) {
      global.wall_range.merge(block->wall_temperatures);
      driven.merge(
          admit_driven_cells(block->patch, block->arrays[step.start], block->arrays[step.end]));
    }
    co_await domain.all.widest(global.wall_range).widest(driven).reduce();
    global.bounds.merge(global.wall_range);
  }
  step.bounds = at_start;
  step.bounds.merge(global.wall_range);
  step.bounds.merge(driven);
  step.span = global.bounds;
  step.span.merge(driven);
}

// Also finds each Block::outgrown.
Routine inspect(Domain &domain, const SuperStep &step, Range ratios, StepReport &report) {
  const Range scale = judging_scale(domain.global, step.span);
  for (Block *block : domain.blocks) block->outgrown = {};
  std::mutex mutex;
  report = domain.team.merge_over_slabs<StepReport>([&](size_t n, const Box &slab, double *) {
    Block &block = *domain.blocks[n];
    const Layout &layout = block.patch.layout;
    const ErrorEstimate estimate = error_estimate(
        block.arrays, step, block.make_operator(domain.law), specific_heat(domain.options));
    return read_in_bands<StepReport>(block, slab, [&](const Box &band, const double *open) {
      const StepStates states{block.arrays[step.start], block.arrays[step.end], open, step.bounds};
      const Findings cells =
          inspect_step(layout, {states.start, states.end, open, estimate, scale, ratios}, band);
      if (cells.beyond_ratio != 0) {
        const std::lock_guard lock(mutex);
        block.outgrown = block.outgrown.hull(band);
      }
      return StepReport{cells, find_spots(layout, states, band.overlap(block.active))};
    });
  });
  Findings &found = report.cells;
  Collective &all = domain.all;
  all.widest(found.temperature).highest(found.not_finite).highest(found.beyond_ratio);
  all.highest(found.local_error).highest(report.spots.cold).highest(report.spots.hot);
  all.highest(report.spots.overrun).highest(found.curvature);
  all.sum(found.cells).sum(found.sum_x).sum(found.sum_x_squared).sum(found.sum_error_squared);
  co_await all.reduce();
}

// The variance of T that the errors are set against, summed over the cells.
double judging_variance(const GlobalState &global, const SuperStep &step, const Findings &found,
                        double known_variance) {
  const double driven = kDrivenSpread * step.span.high / judging_scale(global, step.span).width();
  const double least = global.boundaries_vary ? found.cells * driven * driven : kLeastVariance;
  const double mean_squared = found.sum_x * found.sum_x / (std::max(found.cells, 1.0) * kSumUnits);
  return std::max({(found.sum_x_squared - mean_squared) / kSumUnits, known_variance, least});
}

bool within(const Range &range, const Range &bounds) {
  return range.low >= bounds.low && range.high <= bounds.high;
}

// Levels the step's spots and brings it within its bounds. The report then gives the range, the
// spots that are left, and how far the repair has moved any cell.
Routine enforce_bounds(Domain &domain, SuperStep &step, StepReport &report) {
  const Range &bounds = step.bounds;
  const bool moves_energy = report.spots.deepest() > kRoundOff ||
                            !within(report.cells.temperature,
                                    {bounds.low * (1 - kRoundOff), bounds.high * (1 + kRoundOff)});
  if (moves_energy && !step.keeps_all_faces) {
    // The face energies were not kept, to save time. The same step gives them.
    step.keeps_all_faces = true;
    ++domain.stats.retries;
    co_await complete_state(domain, step.start, step.time);
    co_await run_stages(domain, step);
    co_await set_bounds(domain, step.bounds, step);
    co_await domain.all.reduce();  // a callback may have failed this time
  }
  step.drop_estimates();
  Slot targets = domain.pool.take();
  co_await find_targets(domain, step, report.spots, targets);
  const auto distance = [&](const Block &block, const Box &slab) {
    return local_distance(block.patch.layout, block.arrays[targets], block.arrays[step.end],
                          block.medium.open, slab.overlap(block.active));
  };
  const double moved_at_least = domain.team.highest_over_slabs(0, distance);
  if (moves_energy) {
    co_await repair(domain, step, targets);
  } else {
    std::swap(step.end, targets);
  }
  co_await fill_temperature_halos(domain, step.end, step.end_time);
  report = domain.team.merge_over_slabs<StepReport>([&](size_t n, const Box &slab, double *) {
    const Block &block = *domain.blocks[n];
    const StepStates states = step_states(block, step);
    return StepReport{{.temperature = range_of(block.patch.layout, states.end, states.open, slab)},
                      find_spots(block.patch.layout, states, slab.overlap(block.active)),
                      std::max(moved_at_least, distance(block, slab))};
  });
  domain.all.widest(report.cells.temperature).highest(report.repair_size);
  co_await domain.all.highest(report.spots.cold).highest(report.spots.hot).reduce();
}

}  // namespace

Routine find_distance(Domain &domain, const Slot &temperature, const Slot &other,
                      double &distance) {
  distance = domain.team.highest_over_slabs(0, [&](const Block &block, const Box &slab) {
    return local_distance(block.patch.layout, block.arrays[temperature], block.arrays[other],
                          block.medium.open, slab);
  });
  co_await domain.all.highest(distance).reduce();
}

Routine require_finite(Domain &domain, SuperStep &step, Progress &now) {
  now.range = domain.team.merge_over_slabs<Range>([&](size_t n, const Box &slab, double *) {
    const Block &block = *domain.blocks[n];
    return range_of(block.patch.layout, block.arrays[step.end], block.medium.open, slab);
  });
  co_await domain.all.widest(now.range).reduce();
  if (now.range.low == -kInfinity) {
    throw Error(RKLC_ERROR_UNSTABLE,
                "the temperature is not finite after %d stages with tau = %g and dt_p = %g; take a "
                "shorter tau, or set bounds = on",
                step.stages, step.tau, now.stability.dt_p);
  }
}

Routine check_step(Domain &domain, SuperStep &step, StepControl &control, Progress &now,
                   bool &keep) {
  keep = false;
  co_await set_bounds(domain, now.range, step);
  StepReport report;
  const Range harmless = harmless_ratios(domain.global, control.stability_margin());
  co_await inspect(domain, step, harmless, report);
  const Findings &found = report.cells;
  if (found.not_finite != 0) co_return control.reject_not_finite();
  if (!(step.bounds.low > 0)) co_return control.reject_drained(step.time);

  const double variance = judging_variance(domain.global, step, found, now.variance);
  const Range &bounds = step.bounds;
  Outcome outcome{.end_dt_p = control.dt_p(),
                  .overshoot = std::max(step.span.low - found.temperature.low,
                                        found.temperature.high - step.span.high) /
                               judging_scale(domain.global, step.span).width(),
                  .rms_error = std::sqrt(found.sum_error_squared / kSumUnits / variance),
                  .local_error = std::max(found.local_error, kOverrunShare * report.spots.overrun)};
  if (const double lag = limiter_lag(domain, now.stability.roughness.curvature, found.curvature);
      lag > 0) {
    double change = 0;
    co_await find_distance(domain, step.end, step.start, change);
    outcome.local_error = std::max(outcome.local_error, lag * change);
  }
  if (found.beyond_ratio != 0) {
    co_await complete_coefficients(domain, step.end, step.end_time);
    co_await find_outgrown_dt(domain, step.start, step.end, harmless, outcome.end_dt_p);
  }
  if (!control.acceptable(outcome)) co_return;
  if (!within(found.temperature, bounds) || report.spots.deepest() > kRoundOff) {
    co_await enforce_bounds(domain, step, report);
    outcome.repair_size = report.repair_size;
    outcome.spot_depth = report.spots.deepest();
    if (!control.acceptable(outcome)) co_return;
  }
  if (now.stability.ceiling_cells > 0) {
    double needed = 0;
    co_await complete_coefficients(domain, step.end, step.end_time);
    co_await find_needed_ceiling(domain, step.end, control.ceiling_allowance(), needed);
    now.ceiling.least = std::max(now.ceiling.least, needed);
    if (needed > 0) co_return;
  }
  // A jump at the start of an advance should not raise the ceiling for all the rest of it.
  if (const double before = control.elapsed(); before > 0)
    now.ceiling.least *= before / (before + step.tau);
  control.accept(outcome);
  domain.global.bounds = step.span;
  now.range = found.temperature;
  now.variance = variance;
  keep = true;
}

}  // namespace rklc
