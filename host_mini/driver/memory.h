#pragma once

#include "input/settings.h"
#include "mhd/mesh.h"

namespace mini {

// Collective: refuses a grid that would not fit in memory, before anything is allocated.
void check_memory(const Settings &settings, const Mesh &mesh);

}  // namespace mini
