#include "stepping/outlook.h"

#include "kernel/spectral_radius.h"
#include "physics/heat_capacity.h"
#include "stepping/bands.h"

namespace rklc {
namespace {

// T is sharply bent where a second difference exceeds this many tolerances. The first step changes
// no such cell by more than as many.
constexpr double kFirstStepTolerances = 4;

struct Survey {
  void merge(const Survey &other) {
    stiffest.merge(other.stiffest);
    fastest.merge(other.fastest);
    urgency = std::max(urgency, other.urgency);
    ceiling_cells += other.ceiling_cells;
  }

  Worst<GlobalCell> stiffest{-1}, fastest{};
  double urgency = 0, ceiling_cells = 0;
};

Survey survey_slab(const Domain &domain, const Block &block, const Slot &temperature,
                   const Slot *rates, const Box &slab, double *scratch) {
  const Patch &patch = block.patch;
  Operator op = block.make_operator(domain.law);
  op.metric = &patch.stability_metric;
  const SpectralRadius radius = bound_spectral_radius(op, block.arrays[temperature], slab, scratch);
  Survey found{.stiffest = on_grid(patch, radius.rate), .ceiling_cells = radius.ceiling_cells};
  if (rates == nullptr) return found;
  read_in_bands(block, op, slab, [&](const Box &band, const double *open) {
    const FirstLook look = look_at_rates(patch.layout, block.arrays[temperature],
                                         block.arrays[*rates], open, yardstick_of(domain.global),
                                         kFirstStepTolerances * domain.options.tolerance, band);
    found.merge({.fastest = on_grid(patch, look.fastest), .urgency = look.urgency});
  });
  return found;
}

}  // namespace

Yardstick yardstick_of(const GlobalState &global) {
  return {global.bounds, global.diffuses_energy ? global.bounds.high : 0};
}

Routine find_outlook(Domain &domain, const Slot &temperature, const Slot *rates, Outlook &outlook) {
  Stats &stats = domain.stats;
  auto own = domain.team.merge_over_slabs<Survey>([&](size_t n, const Box &slab, double *scratch) {
    return survey_slab(domain, *domain.blocks[n], temperature, rates, slab, scratch);
  });
  Survey all = own;
  const bool first = stats.super_steps == 0;
  double saturated_cells = 0, cells = 0;
  for (const Block *block : domain.blocks) {
    saturated_cells += block->saturated_cells;
    cells += static_cast<double>(block->patch.layout.interior().count());
  }
  domain.all.highest(all.stiffest.value).highest(all.fastest.value).highest(all.urgency);
  co_await domain.all.sum(all.ceiling_cells).sum(saturated_cells).sum(cells).reduce();

  const double heat = specific_heat(domain.options);
  outlook.dt_p = std::min(2 * heat / all.stiffest.value, std::numeric_limits<double>::max());
  outlook.first_step = kFirstStepTolerances * domain.options.tolerance * heat / all.fastest.value;
  outlook.time_to_bounds = heat / all.urgency;
  stats.ceiling_cells = std::max(stats.ceiling_cells, all.ceiling_cells);
  if (!first) co_return;
  stats.dt_p = outlook.dt_p;
  stats.saturated_share = saturated_cells / cells;
  domain.stiffest_cell.nominate(own.stiffest, all.stiffest.value);
  if (std::max(outlook.first_step, outlook.dt_p) < domain.tau)
    domain.shortening_cell.nominate(own.fastest, all.fastest.value);
}

}  // namespace rklc
