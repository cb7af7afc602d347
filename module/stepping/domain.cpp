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

}  // namespace rklc
