#include "stepping/domain.h"

namespace rklc {

void Domain::reserve() {
  for (Block *block : blocks) block->patch.core = block->patch.layout.interior();
  exchange.reserve();
  team.reserve(blocks, options.thread_count());
  coefficients.reserve(static_cast<size_t>(std::max(options.max_stages, options.stages)));
  queued_ = 0;
  arrays_.resize(queue_.size() * blocks.size());
  surfaces_.clear();
  for (Block *block : blocks) surfaces_.push_back(&block->surface);
}

const HaloArray &Domain::halo_array(Quantity quantity, const Slot &slot, Corners corners) {
  queue_halos(quantity, [&](size_t n) { return blocks[n]->arrays[slot]; });
  HaloArray &array = queue_[--queued_];
  array.corners = corners;
  return array;
}

Routine Domain::fill_queued_halos() {
  std::span<const HaloArray> rest = std::span(queue_).first(std::exchange(queued_, 0));
  while (!rest.empty()) {
    const size_t count = std::min(rest.size(), kMostArraysInRound);
    co_await exchange.fill_halos(rest.first(count));
    rest = rest.subspan(count);
  }
}

Routine Domain::match_faces() {
  for (Surface *surface : surfaces_) surface->remember();
  return exchange.match_faces(surfaces_);
}

Routine Domain::reduce_with_elections() {
  for (CellElection *election : {&stiffest_cell, &shortening_cell})
    election->add_to(all, global.extent);
  co_await all.reduce();
  for (CellElection *election : {&stiffest_cell, &shortening_cell}) election->count(global.extent);
}

Routine Domain::report_cells() {
  while (!stiffest_cell.decided() || !shortening_cell.decided()) co_await reduce_with_elections();
  const GlobalCell &stiffest = stiffest_cell.cell(), &shortening = shortening_cell.cell();
  stats.dt_cell1 = stiffest[0];
  stats.dt_cell2 = stiffest[1];
  stats.dt_cell3 = stiffest[2];
  stats.step_cell1 = shortening[0];
  stats.step_cell2 = shortening[1];
  stats.step_cell3 = shortening[2];
}

}  // namespace rklc
