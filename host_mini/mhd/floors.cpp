#include "mhd/floors.h"

#include <algorithm>

namespace mini {

Floored apply_floors(const State &before, const SolverOptions &options, const Fields &next,
                     const Index3 &cell) {
  constexpr double kShareKept = 0.01;  // of a density or pressure that has lost its sign
  const auto [i, j, k] = cell;
  const std::ptrdiff_t index = before.density.index(i, j, k);
  double &density = next.cell[kDensity][index], &energy = next.cell[kEnergy][index];
  const double old_density = density, old_energy = energy;
  Floored floored;

  // An emptied cell has no velocity of its own, and keeps the one that it had.
  const bool emptied = density <= 0;
  floored.density = emptied || density < options.density_floor;
  if (emptied) density = kShareKept * before.density(i, j, k);
  density = std::max(density, options.density_floor);

  double other = 0;  // kinetic and magnetic energy
  for (int d = 0; d < 3; ++d) {
    double &momentum = next.cell[kMomentum + d][index];
    if (emptied) momentum = density * before.momentum[d](i, j, k) / before.density(i, j, k);
    const double field =
        d < before.mesh.ndim()
            ? 0.5 * (next.face[d][index] + next.face[d][index + before.density.stride()[d]])
            : next.cell[kField + d][index];
    other += 0.5 * (momentum * momentum / density + field * field);
  }

  const double noise = 2 * kLeastInternalShare * other;
  const double least = std::max(options.pressure_floor / (before.gamma - 1), noise);
  const double internal = energy - other;
  floored.pressure = !emptied && (internal <= noise || internal < least);
  if (emptied || internal <= noise) {
    energy = other + std::max(least, kShareKept * before.internal_energy(i, j, k));
  } else if (floored.pressure) {
    energy = other + least;
  }
  floored.mass = density - old_density;
  floored.energy = energy - old_energy + 0 * other;  // the last term passes on a NaN
  return floored;
}

}  // namespace mini
