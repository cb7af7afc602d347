// One stage of a super-step on one slab of a block.
#pragma once

#include "grid/patch.h"
#include "kernel/operator.h"

namespace rklc {

// Which faces a stage adds to its flux totals. Each choice includes those before it.
enum class Totals { none, beside_held, boundary, all };

// next = start + mu (last - start) + nu (earlier - start) + rate_step R + first_rate_step R_0,
// where R = -div F(last) / capacity.
struct Stage {
  // Adds to a cell what another flux through its face on a side of the block would have given.
  void add_flux(const Operator &op, int axis, int side, const Index &index, double change) const {
    const Layout &layout = *op.layout;
    const ptrdiff_t cell = layout.at(index);
    const double rate =
        (side == 0 ? change : -change) * op.metric->divergence_at(axis, index) / op.capacity[cell];
    (first ? first_rate : next)[cell] += first ? rate : rate_step * rate;
    if (kept == Totals::none) return;
    totals[axis][side == 0 ? cell - layout.stride[axis] : cell] += flux_weight * change;
  }

  bool first = false;  // it only stores R_0, and starts the totals
  const double *start = nullptr, *last = nullptr, *earlier = nullptr;
  double *next = nullptr;  // may be earlier
  double *first_rate = nullptr;
  double mu = 0, nu = 0, rate_step = 0, first_rate_step = 0;

  // totals[d][cell] = totals_weight * itself + flux_weight * area[d] * F_d on the cell's high face.
  Totals kept = Totals::none;
  std::array<double *, 3> totals{};
  double totals_weight = 1, flux_weight = 1;

  // Each is laid out as a Surface, and null on the sides that have none.
  PerSide<double *> prescribed{};  // the fluxes through sides that would otherwise pass none
  PerSide<double *> surface{};     // receive the fluxes on those faces

  bool in_cache = false;  // the stage before has just left the slab's arrays there
};

// A first stage returns the number of cells whose flux is mostly saturated.
double apply_stage(const Operator &op, const Stage &stage, const Box &slab, double *scratch);

}  // namespace rklc
