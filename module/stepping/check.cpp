#include "stepping/check.h"

#include <cmath>

#include "stepping/bands.h"
#include "stepping/boundary_error.h"
#include "stepping/outlook.h"

namespace rklc {
namespace {

// As a share of T. It is half of what is promised, since a later step may deepen a spot.
constexpr double kDeepestSpot = 0.005;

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

// What can fail a step in a cell.
enum Fault { kError, kRelativeError, kSpot, kFaults };

struct Report {
  void merge(const Report &other) {
    temperature.merge(other.temperature);
    for (int n = 0; n < kFaults; ++n) worst[n].merge(other.worst[n]);
  }

  Range temperature;
  std::array<Worst<GlobalCell>, kFaults> worst{};
};

Report inspect_slab(const Domain &domain, const Block &block, const SuperStep &step,
                    const Box &slab) {
  const Patch &patch = block.patch;
  Inspection inspection{.start = block.arrays[step.start],
                        .end = block.arrays[step.end],
                        .middle = step.middle ? block.arrays[step.middle] : nullptr,
                        .middle_time = step.estimate.time,
                        .round_off = step.stages * kRoundOff,
                        .yardstick = yardstick_of(domain.global)};
  Report report;
  const auto inspect = [&](const Box &band, const double *open) {
    inspection.open = open;
    Findings found = inspect_step(patch.layout, inspection, band);
    found.bow.value *= step.estimate.error_per_bow;
    found.relative_bow.value *= step.estimate.error_per_bow;
    report.merge({found.temperature,
                  {on_grid(patch, found.bow), on_grid(patch, found.relative_bow),
                   on_grid(patch, found.spot)}});
  };
  read_in_bands(block, block.make_operator(domain.law), slab, inspect);
  return report;
}

// How far a range reaches past some bounds, as a share of them.
double overshoot(const Range &range, const Range &bounds, double least_scale) {
  const auto share = [&](double past, double bound) {
    return past > 0 ? past / std::max(bound, least_scale) : 0;
  };
  return std::max(share(bounds.low - range.low, bounds.low),
                  share(range.high - bounds.high, bounds.high));
}

}  // namespace

Routine check_step(Domain &domain, const SuperStep &step, double dt_p, Verdict &verdict) {
  GlobalState &global = domain.global;
  const double tolerance = domain.options.tolerance;
  Range driven;
  if (global.is_driven()) {
    for (const Block *block : domain.blocks) {
      global.wall_range.merge(block->wall_temperatures);
      driven.merge(
          admit_driven_cells(block->patch, block->arrays[step.start], block->arrays[step.end]));
    }
    domain.all.widest(global.wall_range).widest(driven);
  }
  auto own = domain.team.merge_over_slabs<Report>([&](size_t n, const Box &slab, double *) {
    return inspect_slab(domain, *domain.blocks[n], step, slab);
  });
  if (global.boundaries_vary && step.middle)
    own.worst[kRelativeError].merge(find_boundary_error(domain, step, dt_p));
  Report all = own;
  for (Worst<GlobalCell> &worst : all.worst) domain.all.highest(worst.value);
  domain.all.widest(all.temperature);
  co_await domain.reduce_with_elections();

  global.bounds.merge(global.wall_range);
  verdict = {.temperature = all.temperature, .bounds = global.bounds};
  verdict.bounds.merge(driven);
  const double least_scale = global.diffuses_energy ? verdict.bounds.high : 0;
  const double width = std::max({verdict.bounds.width(), kRoundOff * verdict.bounds.high,
                                 least_scale, std::numeric_limits<double>::min()});
  verdict.error = std::max(all.worst[kError].value / width, all.worst[kRelativeError].value);
  const std::array<double, kFaults> allowed{tolerance * width, tolerance, kDeepestSpot};
  for (int n = 0; n < kFaults; ++n) {
    const double miss = all.worst[n].value / allowed[n];
    if (n > 0 && !(miss > verdict.miss)) continue;
    verdict.miss = miss;
    verdict.worst_cell.nominate(own.worst[n], all.worst[n].value);
  }
  verdict.miss = std::max(
      verdict.miss, overshoot(verdict.temperature, verdict.bounds, least_scale) / kDeepestSpot);
  // Nor may a boundary drive T beyond the range that kappa and q have followed it in.
  if (!domain.law.has_constant_coefficients()) {
    verdict.miss = std::max(verdict.miss,
                            overshoot(verdict.bounds, domain.law.valid, least_scale) / tolerance);
  }
}

Routine require_finite(Domain &domain, const SuperStep &step, double dt_p, Verdict &verdict) {
  verdict.temperature =
      domain.team.merge_over_slabs<Range>([&](size_t n, const Box &slab, double *) {
        const Block &block = *domain.blocks[n];
        return range_of(block.patch.layout, block.arrays[step.end], block.medium.open, slab);
      });
  domain.all.widest(verdict.temperature);
  co_await domain.reduce_with_elections();
  if (!verdict.is_finite()) {
    throw Error(RKLC_ERROR_UNSTABLE,
                "the temperature is not finite after %d stages with tau = %g and dt_p = %g; take a "
                "shorter tau, or set bounds = on",
                step.stages, step.tau, dt_p);
  }
}

}  // namespace rklc
