// The operator's coefficients in single cells, for the choice and the check of the ceiling.
#pragma once

#include <algorithm>
#include <cmath>

#include "physics/heat_capacity.h"
#include "stepping/domain.h"

namespace rklc {

// The most kappa anywhere, where that is known without a look at the cells.
inline double highest_kappa(const FluxLaw &law, const GlobalState &global) {
  if (law.form == KappaForm::arrays) return kInfinity;
  const double power = std::max(law.power_of(law.valid.low), law.power_of(law.valid.high));
  return std::max(law.kappa_par, law.kappa_perp) * power * global.highest_kappa_factor;
}

// No face has a longer mean free path, kappa T / q, with each of the three a mean of its two cells.
inline double longest_free_path(const FluxLaw &law, const GlobalState &global) {
  if (law.q_coefficient == 0) return 0;
  const double kappa = highest_kappa(law, global);
  if (std::isinf(kappa)) return kInfinity;
  const double t = global.exponent >= 0.5 ? law.valid.high / 2 : law.valid.low;
  return kappa / (law.q_coefficient * global.lowest_q_weight * std::sqrt(t));
}

// At which saturated heat moves through gas of this temperature.
inline double saturated_speed(const FluxLaw &law, const Options &options, double temperature) {
  return law.q_coefficient * std::sqrt(temperature) / specific_heat(options);
}

// How many of the finest cells that heat crosses in a time.
inline double cells_crossed(const Domain &domain, double temperature, double time) {
  return time * saturated_speed(domain.law, domain.options, temperature) /
         domain.global.finest_length;
}

struct Kappas {
  double par, perp;

  double highest() const { return std::max(par, perp); }
};

inline Kappas kappas_in(const Operator &op, const double *temperature, ptrdiff_t cell) {
  const bool arrays = op.form == KappaForm::arrays;
  const double factor =
      (op.kappa_factor != nullptr ? op.kappa_factor[cell] : 1) * op.power_of(temperature[cell]);
  const double par = op.kappa_par * factor * (arrays ? op.kappa_par_cells[cell] : 1);
  if (op.anisotropy == Anisotropy::aligned) return {par, 0};
  if (op.anisotropy == Anisotropy::none ||
      std::all_of(op.half_b.begin(), op.half_b.end(),
                  [cell](const double *b) { return b[cell] == 0; }))
    return {par, par};
  return {par, op.kappa_perp * factor * (arrays ? op.kappa_perp_cells[cell] : 1)};
}

// One over the length of a cell's side.
inline double per_length(const Grid &grid, const Operator &op, const Index &index, int axis) {
  double inverse = 1 / grid.width(axis, index[axis]);
  for (int d = 0; d < axis; ++d) inverse *= op.metric->gradient[axis][d].centre[index[d]];
  return inverse;
}

}  // namespace rklc
