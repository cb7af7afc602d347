#include "stepping/block.h"

namespace rklc {

void Block::start_task(const Options &options) {
  wall_temperatures = {};
  arrays.reserve(patch.layout);
  energies.start(patch.layout, options.face_energy != 0);
  surface.reserve(patch.layout, patch.matched);
  PerSide<bool> has_flux{};
  for (int n = 0; n < 6; ++n) has_flux[n / 2][n % 2] = patch.boundaries(n / 2, n % 2).has_flux();
  given_fluxes.reserve(patch.layout, has_flux);
  flags.reserve(patch.layout);
  changed_runs.reserve(patch.layout);
  touched_runs.reserve(patch.layout);
}

void Block::release() noexcept {
  kappas = {};
  arrays = {};
  energies = {};
  flags = {};
  changed_runs = touched_runs = {};
}

Operator Block::make_operator(const FluxLaw &law) const {
  return {law, medium, &patch.layout, &patch.metric, kappas.par(), kappas.perp(), flags.data()};
}

size_t Block::bytes() const {
  return kappas.bytes() + arrays.bytes() + energies.bytes() + flags.bytes() + surface.bytes() +
         given_fluxes.bytes() + changed_runs.bytes() + touched_runs.bytes();
}

}  // namespace rklc
