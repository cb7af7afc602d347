#include "stepping/cell_kappas.h"

#include <cmath>

#include "base/error.h"
#include "kernel/cellwise.h"

namespace rklc {

void CellKappas::reserve(const Layout &layout) {
  layout.reserve(par_);
  layout.reserve(perp_);
  if (law.callback != nullptr) row_.reserve(3 * static_cast<size_t>(layout.cells[0]));
}

void CellKappas::ask_callback(const Patch &patch, const double *open, int j, int k, double *par,
                              double *perp) const {
  const int count = patch.layout.cells[0];
  std::fill_n(perp, count, 0.0);
  const CallbackWatch watch;
  const int status = law.callback(law.context, j, k, count, row_.data(), par, perp);
  if (status != 0) throw watch.failure("conductivity", status);
  for (int i = 0; i < count; ++i) {
    if (open != nullptr && open[patch.layout.at(i, j, k)] == 0) par[i] = perp[i] = 0;
    if (!(par[i] >= 0 && perp[i] >= 0 && std::isfinite(par[i] + perp[i]))) {
      throw Error(
          RKLC_ERROR_CALLBACK,
          "the conductivity callback gave kappa_par = %g and kappa_perp = %g in cell (%lld, "
          "%lld, %lld); both must be finite and 0 or more",
          par[i], perp[i], i + patch.first_cell[0], j + patch.first_cell[1],
          k + patch.first_cell[2]);
    }
  }
}

// The callback knows interior cells alone. So a wall takes the conductivity that the cell inside it
// would have at the wall's temperature.
void CellKappas::set_row(const Patch &patch, const double *temperature, const double *open,
                         const Range &valid, int j, int k) const {
  const Layout &layout = patch.layout;
  const int count = layout.cells[0];
  const ptrdiff_t row = layout.at(0, j, k);
  const int inner_j = std::clamp(j, 0, layout.cells[1] - 1);
  const int inner_k = std::clamp(k, 0, layout.cells[2] - 1);
  const auto clamped = [&](ptrdiff_t i) {  // in this order, NaN becomes the low end
    return std::min(std::max(valid.low, temperature[row + i]), valid.high);
  };
  double *const seen = row_.data();
  for (int i = 0; i < count; ++i) seen[i] = clamped(i);
  ask_callback(patch, open, inner_j, inner_k, par() + row, perp() + row);

  double *const spare_par = seen + count;
  double *const spare_perp = spare_par + count;
  for (int side = 0; side < 2; ++side) {
    if (!patch.boundaries(0, side).is_wall()) continue;
    const int edge = layout.edge(0, side);
    seen[edge] = clamped(layout.halo(0, side));
    ask_callback(patch, open, inner_j, inner_k, spare_par, spare_perp);
    par()[row + layout.halo(0, side)] = spare_par[edge];
    perp()[row + layout.halo(0, side)] = spare_perp[edge];
    seen[edge] = clamped(edge);
  }
}

void CellKappas::set_conductivities(const Patch &patch, const double *temperature,
                                    const double *open, const Range &valid) const {
  const Layout &layout = patch.layout;
  const Box walled = patch.boundaries.with_walls(layout);
  if (law.callback != nullptr) {
    walled.for_each_row([&](int j, int k) { set_row(patch, temperature, open, valid, j, k); });
    return;
  }
  const Box all = layout.with_halo();
  const ptrdiff_t first = layout.at(all.begin);
  raise_to_power(temperature + first, valid, law.exponent,
                 all.count() / all.extent(0) * layout.pitch, par() + first);
  walled.for_each_cell([&](const Index &cell) {
    const ptrdiff_t at = layout.at(cell);
    perp()[at] = law.kappa_perp * par()[at];
    par()[at] *= law.kappa_par;
  });
}

}  // namespace rklc
