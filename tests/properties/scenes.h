// Seeded states that have a shape, as the gas of a real run has, each with the length of an
// advance.
#pragma once

#include <string_view>

#include "support/solver.h"

namespace support {

struct Scene {
  Case start;
  double tau;
};

// Two temperatures side by side in collisionless gas, between mirrors that a grazing field meets.
// Saturated heat crosses from a tenth of a cell to two cells in tau.
Scene collisionless_step(unsigned seed);

// Hot or cold bodies, with sharp or smooth edges, in any geometry and field. The mean free path is
// up to 10,000 cells. Half of the advances are about as long as a step of hydrodynamics.
Scene clouds(unsigned seed);

// A noisy layer of hot or cold gas, one or two cells thick, under a field that grazes it.
Scene thin_layer(unsigned seed);

// T is the same all along each field line, so all that happens is the scheme's leak across the
// field, over as much as 30,000 dt_p.
Scene isothermal_lines(unsigned seed);

struct SceneKind {
  std::string_view name;
  Scene (*make)(unsigned seed);
};
inline constexpr SceneKind kSceneKinds[] = {{"step", collisionless_step},
                                            {"clouds", clouds},
                                            {"layer", thin_layer},
                                            {"lines", isothermal_lines}};

}  // namespace support
