// The one table of boundary kinds. The rest of the library asks a row what it does, so a new kind
// is a constant in the public header and a row here.
#pragma once

#include <array>

#include "rklcond.h"

namespace rklc {

// Which cells the halo beyond a side repeats.
enum class HaloSource { own_edge, far_edge, neighbour };

// What the host prescribes on the faces of a side.
enum class Prescribed { nothing, temperature, flux };

struct BoundaryKind {
  const char *name;
  HaloSource source;
  bool reverses_field;  // the normal component of b changes sign, so that it is 0 on the faces
  bool open;            // heat can enter or leave the domain here
  Prescribed prescribed;
  const char *setters;  // the calls that give the prescribed value

  // Whether cells of the domain lie beyond the side.
  constexpr bool joins_cells() const { return source != HaloSource::own_edge; }
};

// In the order of the constants.
inline constexpr std::array kBoundaryKinds = std::to_array<BoundaryKind>({
    {"RKLC_MIRROR", HaloSource::own_edge, true, false, Prescribed::nothing, ""},
    {"RKLC_PERIODIC", HaloSource::far_edge, false, false, Prescribed::nothing, ""},
    {"RKLC_OUTFLOW", HaloSource::own_edge, false, true, Prescribed::nothing, ""},
    {"RKLC_TEMPERATURE", HaloSource::own_edge, false, true, Prescribed::temperature,
     "rklc_set_boundary_temperature or rklc_set_boundary_callback"},
    {"RKLC_NEIGHBOUR", HaloSource::neighbour, false, false, Prescribed::nothing, ""},
    {"RKLC_FLUX", HaloSource::own_edge, true, true, Prescribed::flux,
     "rklc_set_boundary_flux or rklc_set_boundary_flux_callback"},
});

}  // namespace rklc
