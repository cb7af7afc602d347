// Finds arrays that an advance would write, and that share memory with another field or block.
#pragma once

#include <span>

namespace rklc {

struct Solver;

// Throws, naming both arrays. It does no work for solvers that have passed together, and whose
// arrays have not changed since.
void refuse_overlaps(std::span<Solver *const> solvers);

}  // namespace rklc
