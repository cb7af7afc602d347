// Shares a process's blocks among threads. With enough blocks each thread takes whole ones.
// Otherwise each block in turn is cut into slabs along its slowest axis.
#pragma once

#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "base/range.h"
#include "base/threads.h"
#include "stepping/block.h"

namespace rklc {

class Team {
 public:
  // The blocks are borrowed.
  void reserve(std::span<Block *const> blocks, int threads);
  size_t bytes() const { return scratch_.bytes(); }

  int slab_count(const Layout &layout) const {
    return whole_blocks() || layout.ndim == 1 ? 1
                                              : std::min(threads_, layout.cells[layout.ndim - 1]);
  }

  // Calls work(block's number) for each block. No work may throw.
  template <class Work>
  void for_each_block(Work &&work) const {
    share_blocks([&](size_t n, int /*thread*/) { work(n); });
  }

  // Calls work(block's number, slab, the thread's scratch space) for each slab of each block.
  template <class Work>
  void for_each_slab(Work &&work) const {
    if (whole_blocks()) {
      share_blocks([&](size_t n, int thread) {
        work(n, blocks_[n]->patch.layout.interior(), scratch(thread));
      });
      return;
    }
    for (size_t n = 0; n < blocks_.size(); ++n) {
      const Layout &layout = blocks_[n]->patch.layout;
      const int count = slab_count(layout);
      const int axis = layout.ndim - 1;
      const long long cells = layout.cells[axis];
      run_on_threads(count, [&](int slab) {
        work(n,
             layout.interior().layers(axis, static_cast<int>(cells * slab / count),
                                      static_cast<int>(cells * (slab + 1) / count)),
             scratch(slab));
      });
    }
  }

  // The same for work that returns a Result, whose merge() must not depend on the order.
  template <class Result, class Work>
  Result merge_over_slabs(Work &&work) const {
    Result total;
    std::mutex mutex;
    for_each_slab([&](size_t n, const Box &slab, double *space) {
      const Result part = work(n, slab, space);
      const std::lock_guard lock(mutex);
      total.merge(part);
    });
    return total;
  }

  bool whole_blocks() const { return blocks_.size() >= static_cast<size_t>(threads_); }
  double *scratch(int thread) const { return scratch_.data() + thread * thread_scratch_; }

  // Calls work(block's number, thread) for each block. Each thread takes one run of them, and goes
  // through it forwards or backwards.
  template <class Work>
  void share_blocks(Work &&work, bool backwards = false) const {
    if (run_ends_.empty()) return;
    run_on_threads(static_cast<int>(run_ends_.size()), [&](int thread) {
      const size_t begin = thread == 0 ? 0 : run_ends_[thread - 1];
      const size_t end = run_ends_[thread];
      for (size_t n = begin; n < end; ++n) work(backwards ? begin + end - 1 - n : n, thread);
    });
  }

 private:
  std::span<Block *const> blocks_;
  int threads_ = 1;
  std::vector<size_t> run_ends_;  // the runs have about equally many cells
  Buffer scratch_;                // for the kernels' sweeps, thread after thread
  size_t thread_scratch_ = 0;
};

}  // namespace rklc
