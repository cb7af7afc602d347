// The conduction operator on one block, as the kernels see it.
#pragma once

#include <array>
#include <cstdint>

#include "grid/metric.h"
#include "physics/flux_law.h"

namespace rklc {

// The gas of a block, fixed through a task. The arrays have the block's layout, with halos filled.
// Two of them may be one array. The capacity of a held or insulating cell is infinite.
struct Medium {
  const double *capacity = nullptr;        // the heat capacity per volume, over specific_heat()
  const double *q_weight = nullptr;        // see FluxLaw::q_coefficient
  const double *kappa_factor = nullptr;    // multiplies both conductivities; null for 1
  const double *open = nullptr;            // 0 in insulating cells, else 1; null if there are none
  std::array<const double *, 3> half_b{};  // b / 2, so that a sum of two cells is a face's b

  // These take the place of half_b if the flux is evaluated at vertices. See vertex_gas.h.
  std::array<const double *, 3> vertex_b{};
  const double *thinness = nullptr;
};

struct Operator : FluxLaw, Medium {
  const Layout *layout = nullptr;
  const Metric *metric = nullptr;
  const double *kappa_par_cells = nullptr, *kappa_perp_cells = nullptr;  // for KappaForm::arrays
  const std::uint8_t *flags = nullptr;                                   // see cell_flags.h
};

// Medium::thinness is this over the vertex's q_weight. That gives |F_class| the unit of the sum of
// the cells' kSaturatedFlux (scratch.h).
inline double thinness_unit(const FluxLaw &law, int ndim) {
  return law.q_coefficient == 0 ? 1 : (1 << (ndim - 1)) * law.power_scale / law.q_coefficient;
}

}  // namespace rklc
