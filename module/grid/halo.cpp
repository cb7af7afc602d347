#include "grid/halo.h"

#include "grid/layer.h"

namespace rklc {

void fill_own_halo(const Layout &layout, const Boundaries &boundaries, const Box &part, int axis,
                   Quantity quantity, double *array) {
  for (int side = 0; side < 2; ++side) {
    const Boundary &boundary = boundaries(axis, side);
    if (boundary.is_neighbour() || (boundary.is_wall() && given_on_walls(quantity))) continue;
    const BoundaryKind &kind = boundary.row();
    const int source = layout.edge(axis, kind.source == HaloSource::far_edge ? 1 - side : side);
    double factor = kind.reverses_field && quantity == static_cast<Quantity>(axis) ? -1 : 1;
    if (!kind.joins_cells() && quantity == Quantity::cut) factor = 0;
    copy_layer(Layer<const double>::in(layout, part, array, axis, source),
               Layer<double>::in(layout, part, array, axis, layout.halo(axis, side)), factor);
  }
}

void fill_own_halos(const Layout &layout, const Boundaries &boundaries, const Box &part,
                    Quantity quantity, double *array) {
  for (int axis = 0; axis < layout.ndim; ++axis)
    fill_own_halo(layout, boundaries, part, axis, quantity, array);
}

}  // namespace rklc
