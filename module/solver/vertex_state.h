// Readies the gas for a flux that is evaluated at vertices.
#pragma once

#include <span>

#include "stepping/domain.h"

namespace rklc {

struct Solver;

// With each Medium complete: replaces its field by that at the vertices. The thinness takes the
// place of the third component, but in three dimensions it needs a work array, which is returned.
Slot move_gas_to_vertices(Domain &domain, std::span<Solver *const> solvers);

}  // namespace rklc
