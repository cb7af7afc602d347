// What the ranks must agree on within a step.
#pragma once

#include <optional>
#include <string>

#include "mhd/box.h"

namespace mini {

// Collective: the box that covers every rank's box. Like those below, it is in this block's indices
// and may reach beyond the block.
Box cover_all_ranks(const Mesh &mesh, const Box &box);

// Grows a box that is not empty within the grid. If it meets a periodic side, it takes that axis
// whole.
Box grow_in_grid(const Mesh &mesh, const Box &box, int cells);

struct Fault {
  Index3 cell;
  std::string what;
  std::string remedy;
};

// Collective: if any rank has a fault, throws SolverError on all for the grid's first such cell.
void throw_first(const Mesh &mesh, const std::optional<Fault> &fault);

}  // namespace mini
