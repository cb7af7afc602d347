// Chooses which blocks to join.
#pragma once

#include <span>
#include <vector>

#include "solver/member.h"

namespace rklc {

// Gathers like blocks into boxes of at most so many cells. Each box has two blocks or more, in the
// order that JoinedBlocks needs.
std::vector<std::vector<Member *>> find_boxes(std::span<Member *const> blocks,
                                              const amr::RootGrid &root, long long most_cells);

}  // namespace rklc
