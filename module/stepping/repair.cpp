#include "stepping/repair.h"

#include <utility>

#include "kernel/cellwise.h"
#include "physics/heat_capacity.h"
#include "stepping/outlook.h"
#include "stepping/state.h"

namespace rklc {
namespace {

// A round with nothing left to cut changes nothing, so a reduction need not ask after each one
// whether any is left. It asks after this many, and then after twice as many each time.
constexpr int kFirstRounds = 4;
constexpr int kMostRounds = 256;

// The cells beside a neighbour's cuts will change too.
void touch_beside_halo_cuts(const Patch &patch, const double *cut, RunSet &touched) {
  const Layout &layout = patch.layout;
  for (int d = 0; d < layout.ndim; ++d) {
    for (int side = 0; side < 2; ++side) {
      if (!patch.boundaries(d, side).row().joins_cells()) continue;
      const ptrdiff_t outwards = (2 * side - 1) * layout.stride[d];
      layout.interior().layer(d, layout.edge(d, side)).for_each_cell([&](const Index &edge) {
        if (cut[layout.at(edge) + outwards] != 0) touched.add(edge);
      });
    }
  }
}

double &surface_energy(const CutSite &site, int axis, int side, const Index &cell) {
  return site.energy[axis][site.layout->at(cell) - (side == 0 ? site.layout->stride[axis] : 0)];
}

// The block's surface receives the energy that is left on its faces.
void take_back_energy(Block &block, const CutSite &site) {
  touch_beside_halo_cuts(block.patch, site.cut, block.touched_runs);
  apply_cuts(site, block.touched_runs, block.changed_runs);
  block.surface.for_each_face(*site.layout,
                              [&](int axis, int side, const Index &cell, double &value) {
                                value = surface_energy(site, axis, side, cell);
                              });
}

// A face that follows others takes their energy to the last bit. If round-off left it a flow that
// they lack, its cell would cut that flow for ever.
void follow_matched_faces(Block &block, const CutSite &site) {
  const Layout &layout = *site.layout;
  block.surface.for_each_face(layout, [&](int axis, int side, const Index &index, double value) {
    const double change = std::exchange(surface_energy(site, axis, side, index), value) - value;
    if (change == 0) return;
    const ptrdiff_t cell = layout.at(index);
    site.temperature[cell] += (side == 0 ? -change : change) *
                              site.metric->divergence_at(axis, index) /
                              (site.capacity[cell] * site.specific_heat);
    block.changed_runs.add(index);
  });
}

}  // namespace

bool needs_repair(const Domain &domain, const Verdict &verdict) {
  const double least = yardstick_of(domain.global).least_scale;
  const auto [low, high] = verdict.bounds;
  return verdict.temperature.low < low - kRoundOff * std::max(low, least) ||
         verdict.temperature.high > high + kRoundOff * high;
}

Routine round_to_bounds(Domain &domain, const SuperStep &step, Verdict &verdict) {
  const Range bounds = verdict.bounds;
  Range &range = verdict.temperature;
  if (range.low >= bounds.low && range.high <= bounds.high) co_return;
  range = {std::clamp(range.low, bounds.low, bounds.high),
           std::clamp(range.high, bounds.low, bounds.high)};
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    clamp_to(block.patch.layout, bounds, slab.overlap(block.active), block.arrays[step.end]);
  });
  co_await fill_temperature_halos(domain, step.end, step.end_time);
  if (domain.global.boundaries_vary) co_await domain.all.reduce();  // a callback may have failed
}

Routine repair(Domain &domain, const SuperStep &step, Range bounds, bool &succeeded) {
  const Slot cuts = domain.pool.take();
  const Slot escalations = domain.pool.take();
  const auto on_each_block = [&](auto &&work) {
    domain.team.for_each_block([&](size_t n) {
      Block &block = *domain.blocks[n];
      const FaceEnergies &energies = block.energies;
      work(block, CutSite{.layout = &block.patch.layout,
                          .metric = &block.patch.metric,
                          .bounds = bounds,
                          .least_scale = yardstick_of(domain.global).least_scale,
                          .start = block.arrays[step.start],
                          .open = block.medium.open,
                          .capacity = block.medium.capacity,
                          .specific_heat = specific_heat(domain.options),
                          .temperature = block.arrays[step.end],
                          .energy = {energies.step(0), energies.step(1), energies.step(2)},
                          .cut = block.arrays[cuts],
                          .escalation = block.arrays[escalations]});
    });
  };
  on_each_block([&](Block &block, const CutSite & /*site*/) {
    block.arrays.clear(cuts);
    block.arrays.clear(escalations);
    block.changed_runs.add(block.active);
  });
  double last_busy = 0;   // the last round that has cut a cell
  double first_cuts = 0;  // the cells cut for the first time, since the last reduction
  for (int round = 1, next_reduction = kFirstRounds;; ++round) {
    on_each_block([](Block &block, const CutSite &site) {
      block.cuts = choose_cuts(site, block.changed_runs, block.touched_runs);
    });
    for (const Block *block : domain.blocks) {
      if (block->cuts.cells > 0) last_busy = round;
      first_cuts += block->cuts.first_time;
    }
    // The first matching of faces changes some bits, so it is never left out.
    const bool may_end = round > 1 || !domain.exchange.matches_faces();
    if (round == next_reduction || (may_end && domain.exchange.alone())) {
      co_await domain.all.highest(last_busy).sum(first_cuts).reduce();
      domain.stats.repaired_cells += std::exchange(first_cuts, 0);
      succeeded = last_busy < round;
      if (succeeded || round == kMostRounds) break;
      next_reduction = std::min(2 * round, kMostRounds);
    }
    co_await domain.fill_halos(Quantity::cut, cuts);
    on_each_block(take_back_energy);
    if (!domain.exchange.matches_faces()) continue;
    co_await domain.match_faces();
    on_each_block(follow_matched_faces);
  }
  domain.stats.repair_sweeps += last_busy;
  if (succeeded) co_await fill_temperature_halos(domain, step.end, step.end_time);
}

}  // namespace rklc
