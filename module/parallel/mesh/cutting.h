// Cuts the cells of a patch that are not covered into boxes, which can be leaves.
#pragma once

#include <span>
#include <vector>

#include "grid/layout.h"

namespace rklc::amr {

// The boxes are few, and their rows long. `finer` holds the covered cells of the patch and of its
// halo. Each side of a box has finer cells beyond all of it or beyond none of it, as in an octree.
// dt_p allows for finer cells side by side, and so does not depend on how a level is divided.
std::vector<Box> cut_into_leaves(const Box &patch, std::span<const Box> finer);

}  // namespace rklc::amr
