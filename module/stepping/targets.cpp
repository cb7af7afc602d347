#include "stepping/targets.h"

#include <atomic>

#include "grid/layer.h"

namespace rklc {
namespace {

// Levels spread one block further with each exchange. A reduction tells when they have settled.
constexpr int kExchangesPerReduction = 2;

// Spots are drained in all of each block at first, and then from where its halo may have changed.
Routine drain_all(Domain &domain, const SuperStep &step, const Slot &targets, bool cold) {
  bool begun = false;
  for (double moved = 1; moved != 0;) {
    for (int round = 0; round < kExchangesPerReduction; ++round, begun = true) {
      co_await domain.fill_halos(cold ? Quantity::lowest : Quantity::highest, targets);
      std::atomic<bool> any_moved = false;
      domain.team.for_each_block([&](size_t n) {
        Block &block = *domain.blocks[n];
        const Layout &layout = block.patch.layout;
        if (!begun) block.changed_runs.add(block.active);
        for (int side = 0; side < 2 * layout.ndim && begun; ++side)
          block.changed_runs.add(
              layout.interior().layer(side / 2, layout.edge(side / 2, side % 2)));
        if (drain_spots(layout, step_states(block, step), cold, block.arrays[targets],
                        block.changed_runs, block.touched_runs))
          any_moved = true;
      });
      moved = any_moved ? 1 : 0;
    }
    co_await domain.all.highest(moved).reduce();
  }
}

// A wall is a source of cold or heat, at its temperature at the end of the step.
void copy_walls(const Patch &patch, const double *from, double *to) {
  const Layout &layout = patch.layout;
  for (int n = 0; n < 2 * layout.ndim; ++n) {
    if (!patch.boundaries(n / 2, n % 2).is_wall()) continue;
    const int halo = layout.halo(n / 2, n % 2);
    copy_layer(Layer<const double>::in(layout, layout.with_halo(), from, n / 2, halo),
               Layer<double>::in(layout, layout.with_halo(), to, n / 2, halo));
  }
}

}  // namespace

StepStates step_states(const Block &block, const SuperStep &step) {
  return {block.arrays[step.start], block.arrays[step.end], block.medium.open, step.bounds};
}

Routine find_targets(Domain &domain, const SuperStep &step, Spots spots, const Slot &targets) {
  const bool cold = spots.cold > kRoundOff;
  const bool hot = spots.hot > kRoundOff;
  domain.team.for_each_slab([&](size_t n, const Box &slab, double * /*scratch*/) {
    const Block &block = *domain.blocks[n];
    clamp_to_starting_ranges(block.patch.layout, step_states(block, step), cold, hot, slab,
                             block.arrays[targets]);
  });
  for (const Block *block : domain.blocks)
    copy_walls(block->patch, block->arrays[step.end], block->arrays[targets]);
  if (cold) co_await drain_all(domain, step, targets, true);
  if (hot) co_await drain_all(domain, step, targets, false);
  if (!cold && !hot) co_await domain.fill_halos(Quantity::lowest, targets);
}

}  // namespace rklc
