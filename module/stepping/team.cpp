#include "stepping/team.h"

#include "kernel/scratch.h"

namespace rklc {

void Team::reserve(std::span<Block *const> blocks, int threads) {
  blocks_ = blocks;
  threads_ = threads;
  run_ends_.clear();
  const size_t runs = std::min<size_t>(threads, blocks.size());
  size_t cells = 0;
  for (const Block *block : blocks) cells += block->patch.layout.interior().count();
  // A block belongs to the run in which its middle lies.
  for (size_t n = 0, before = 0; n < blocks.size(); ++n) {
    const size_t own = blocks[n]->patch.layout.interior().count();
    run_ends_.resize((before + own / 2) * runs / cells + 1, n);
    run_ends_.back() = n + 1;
    before += own;
  }
  size_t largest = 0;
  int busy = whole_blocks() ? threads : 1;
  for (const Block *block : blocks) {
    largest = std::max(largest, Scratch::size(block->patch.layout));
    busy = std::max(busy, slab_count(block->patch.layout));
  }
  thread_scratch_ = (largest / kMaxLanes + 2) * kMaxLanes;  // so that threads share no cache line
  scratch_.reserve(busy * thread_scratch_);
}

}  // namespace rklc
