#include "grid/patch.h"

#include <cmath>
#include <utility>

namespace rklc {
namespace {

// Whether a side is the axis, the centre or a pole of a grid that resolves an angle round it. T
// then has a gradient through that point, and is no mirror image of itself.
bool heat_crosses_axis(const Patch &patch, int axis, int side, const std::array<bool, 3> &flat) {
  if (patch.metric.area[axis][side == 0 ? 0 : patch.grid.cells[axis]] != 0) return false;
  for (int d = axis + 1; d < patch.grid.ndim; ++d) {
    if (patch.grid.angular(d) && !flat[d]) return true;
  }
  return false;
}

}  // namespace

Patch::Patch(Grid checked_grid, int lanes)
    : grid(std::move(checked_grid)),
      layout(grid.ndim, grid.cells, lanes),
      metric(grid),
      stability_metric(grid) {}

void Patch::complete_metrics(const std::array<bool, 3> &flat, const PerSide<Closure> &closures,
                             bool one_sided_mirrors) {
  for (int axis = 0; axis < grid.ndim; ++axis) {
    MetricAxis ends{.flat = flat[axis]};
    MetricAxis stability_ends = ends;
    for (int side = 0; side < 2; ++side) {
      const Boundary &boundary = boundaries(axis, side);
      HaloCell &cell = halo_cells[axis][side];
      if (!boundary.is_neighbour()) {
        const bool wraps = boundary.row().source == HaloSource::far_edge;
        cell = {grid.width(axis, layout.edge(axis, wraps ? 1 - side : side))};
      }
      const bool repeats_edge = !boundary.row().joins_cells() && !boundary.is_wall();
      // A single cell counts too: a vertex on the axis sees no gradient, and would not saturate.
      const bool crossed = repeats_edge && heat_crosses_axis(*this, axis, side, flat);
      const Closure closure =
          boundary.row().joins_cells() || flat[axis] ? Closure::none : closures[axis][side];
      const bool one_sided =
          crossed ||
          (repeats_edge && closure >= (one_sided_mirrors ? Closure::mirror : Closure::flux));
      MetricSide end{.halo_width = cell.width,
                     .one_sided = one_sided,
                     .driven = closure == Closure::driven,
                     .crossed = crossed && !flat[axis]};
      end.closed = end.crossed || closure != Closure::none;
      ends.sides[side] = stability_ends.sides[side] = end;
      if (boundary.is_wall()) ends.sides[side].halo_width = 0;
      stability_ends.sides[side].weight = cell.stiffness;
    }
    if (flat[axis] && !boundaries.any(axis, [](const Boundary &side) { return side.has_flux(); })) {
      // Both faces have the same flux, so only a difference in their areas leaves heat in the cell.
      const double low = metric.area[axis][0];
      const double high = metric.area[axis][1];
      ends.divergence_weight = low == high ? 0 : 1;
      stability_ends.divergence_weight = low == high ? 0 : std::abs(high - low) / (high + low);
    }
    metric.complete_axis(grid, axis, ends);
    stability_metric.complete_axis(grid, axis, stability_ends);
  }
}

}  // namespace rklc
