#pragma once

#include <string>

#include "driver/simulation.h"

namespace mini {

// Collective: a PNG of the temperature. It is a graph in 1-D, and otherwise a map with field lines
// over the first two axes, through the middle of the third.
void write_picture(const std::string &path, const Simulation &sim);

}  // namespace mini
