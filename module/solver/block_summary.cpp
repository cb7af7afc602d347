#include "solver/block_summary.h"

namespace rklc {

void BlockSummary::include(const Block &block) {
  const ConductivityLaw &law = block.kappas.law;
  const Patch &patch = block.patch;
  const Boundaries &boundaries = patch.boundaries;
  kappa_par.include(law.kappa_par);
  kappa_perp.include(law.kappa_perp);
  exponent.include(law.exponent);
  wall_temperatures.merge(block.wall_temperatures);
  if (law.callback != nullptr) kappa_callback = 1;
  if (boundaries.any([](const Boundary &side) { return side.callback != nullptr; }))
    boundary_callback = 1;
  if (boundaries.any([](const Boundary &side) { return side.has_flux(); })) flux_boundary = 1;
  if (boundaries.any([](const Boundary &side) { return side.row().open; })) open_boundary = 1;
  for (int d = 0; d < patch.grid.ndim; ++d) {
    if (boundaries.has_neighbour(d)) neighbour[d] = 1;
    const bool walled = boundaries.any(d, [](const Boundary &side) { return side.is_wall(); });
    if (walled || patch.first_cell[d] + patch.grid.cells[d] > 1) may_vary[d] = 1;
    first_face[d].include(patch.grid.faces[d].front());
    for (int side = 0; side < 2; ++side) {
      const Boundary &boundary = boundaries(d, side);
      closure[d][side] = std::max(closure[d][side], static_cast<double>(boundary.closure()));
      if (!boundary.row().joins_cells()) kinds[d][side].include(boundary.kind);
    }
    lengths[d].merge(patch.metric.lengths[d]);
  }
  for (int d = 0; d < 3; ++d)
    extent[d] = std::max(extent[d], static_cast<double>(patch.global_index(d, patch.grid.cells)));
}

void BlockSummary::add_to(Collective &all) {
  all.widest(kappa_par).widest(kappa_perp).widest(exponent).widest(wall_temperatures);
  all.highest(kappa_callback)
      .highest(boundary_callback)
      .highest(flux_boundary)
      .highest(open_boundary);
  for (int d = 0; d < 3; ++d) {
    all.highest(neighbour[d]).highest(may_vary[d]).widest(first_face[d]);
    all.widest(lengths[d]).highest(extent[d]);
    for (int side = 0; side < 2; ++side) all.highest(closure[d][side]).widest(kinds[d][side]);
  }
}

PerSide<Closure> BlockSummary::closures() const {
  PerSide<Closure> found{};
  for (int n = 0; n < 6; ++n) {
    const Closure least = kinds[n / 2][n % 2].width() > 0 ? Closure::mirror : Closure::none;
    found[n / 2][n % 2] =
        std::max(least, static_cast<Closure>(static_cast<int>(closure[n / 2][n % 2])));
  }
  return found;
}

void BlockSummary::settle(GlobalState &global) const {
  global.wall_range = wall_temperatures;
  global.has_walls = wall_temperatures.high >= 0;
  global.has_fluxes = flux_boundary != 0;
  global.has_open_sides = open_boundary != 0;
  global.boundaries_vary = boundary_callback != 0;
  global.exponent = exponent.high;
  global.kappas_exchanged = kappa_callback != 0 || kappa_par.width() != 0 ||
                            kappa_perp.width() != 0 || exponent.width() != 0;
  global.extent = extent;
  global.finest_length = kInfinity;
  global.largest_volume = 1;
  for (int d = 0; d < 3; ++d) {
    global.flat[d] = d >= global.ndim || looks_flat(d);
    if (global.flat[d]) continue;
    global.finest_length = std::min(global.finest_length, lengths[d].low);
    global.largest_volume *= lengths[d].high;
  }
}

}  // namespace rklc
