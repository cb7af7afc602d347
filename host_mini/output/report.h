// The text that a run prints and keeps. All but history_heading are collective.
#pragma once

#include <string>

#include "driver/simulation.h"

namespace mini {

std::string history_heading(const Simulation &sim);
std::string history_row(const Simulation &sim);

// What is about to run.
std::string banner(const Simulation &sim);

// Steps, stages, the energy budget, floors, repairs, figures of merit, and where the time went.
std::string summary(const Simulation &sim, double wall_seconds, double output_seconds);

}  // namespace mini
