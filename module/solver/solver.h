// One block as its host knows it: the settings, the bound arrays, and the results of the last task.
// Data moves one way through it: the host's arrays, the prepared state, the stages, the check, and
// the host's arrays again.
#pragma once

#include <memory>
#include <vector>

#include "base/stats.h"
#include "solver/host_state.h"
#include "stepping/block.h"

namespace rklc {

class Mesh;
struct Pieces;

struct Solver {
  explicit Solver(Grid checked_grid) : block(std::move(checked_grid)) {}

  // Calls visit(a solver that the host has made, its cells within a box in its own indices, the
  // offset of its first cell in this block's arrays). That is this solver, unless it has parts.
  template <class Visit>
  void for_each_part(const Box &box, Visit &&visit) {
    if (parts.empty()) return visit(*this, box, ptrdiff_t{0});
    for (Solver *part : parts) {
      Box own = box;
      for (int d = 0; d < 3; ++d)
        own = own.layers(d, box.begin[d] - part->place[d], box.end[d] - part->place[d]);
      own = own.overlap(part->block.patch.layout.interior());
      if (!own.empty()) visit(*part, own, block.patch.layout.at(part->place));
    }
  }
  template <class Visit>
  void for_each_part(Visit &&visit) {
    for_each_part(block.patch.layout.interior(), visit);
  }

  // Set by the host. The boundaries are in the block's patch.
  Options options;
  HostFields fields;
  rklc_conductivity_fn conductivity_callback = nullptr;
  void *conductivity_context = nullptr;
  Mesh *mesh = nullptr;  // which has borrowed it

  // See joined_blocks.h. A solver with parts has the fields of the first, which tell what is bound.
  std::vector<Solver *> parts;
  std::shared_ptr<const Solver> whole;  // of a part: it has the results of the last task
  Index place{};                        // of a part's first cell in the whole

  // Of a patch that has been cut: they stand in for it, and have its results.
  std::shared_ptr<Pieces> pieces;

  // Prepared for a task.
  HostState state;
  Block block;

  double present_time = 0;  // where the last advance ended, for rklc_compute_dt's boundaries
  Stats stats;              // of the last finished advance
  int readable = -1;        // the task whose face values can be copied out
};

}  // namespace rklc
