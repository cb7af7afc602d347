// Read-only passes over this block of a state.
#pragma once

#include <optional>

#include "mhd/box.h"
#include "mhd/collective.h"
#include "mhd/fields.h"
#include "mhd/state.h"

namespace mini {

struct Signals {
  double rate = 0;                // the largest sum over the axes of (|v| + c_fast) / width
  std::optional<Index3> invalid;  // the first cell without a positive, finite density and pressure
};

Signals scan_signals(const State &state, const Fields &fields);

// Covers every cell that moves, or that differs from a neighbour below it, by more than rounding
// error. Needs the ghost cells, and includes the first of them on the high sides.
Box scan_disturbance(const State &state, const Fields &fields);

// A cell whose field crosses a wall or the axis. Its mirror image would make a sheet of monopoles.
std::optional<Fault> find_threaded_wall(const State &state);

}  // namespace mini
