// A temperature is complete when the kernels can read it: its walls and halos are filled, and the
// prescribed fluxes and the conductivity arrays, if there are any, belong to it.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// Puts the walls' temperatures in the halos, and notes their range.
void impose_walls(Domain &domain, const Slot &temperature, const SampleTimes &when);

// Starts the messages of a temperature that is known so far in the blocks' shells, down to those of
// this axis. fill_temperature_halos() must complete them, before any other exchange or reduction.
void send_temperature_shells(Domain &domain, int axis, const Slot &temperature,
                             const SampleTimes &when, Corners corners);

// The walls and the halos alone.
Routine fill_temperature_halos(Domain &domain, const Slot &temperature, const SampleTimes &when,
                               Corners corners = Corners::needed);

// The rest, once the halos are filled. It belongs to one temperature at a time.
Routine complete_coefficients(Domain &domain, const Slot &temperature, SampleTimes when);

Routine complete_state(Domain &domain, const Slot &temperature, SampleTimes when,
                       Corners corners = Corners::needed);

}  // namespace rklc
