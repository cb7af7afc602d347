#include "solver/wall_field.h"

#include <cmath>

#include "grid/layer.h"
#include "solver/solver.h"

namespace rklc {
namespace {

// The normal component of b on a cell's face, with the cell's own field along that face.
double normal_direction(const HostFields &fields, const Index &cell, int axis, int side) {
  std::array<double, 3> b{};
  for (int d = 0; d < 3; ++d) b[d] = fields.source(RKLC_B1 + d).value(cell);
  const HostArray &normal = fields.source(RKLC_B1 + axis);
  b[axis] = normal.at(cell, [&](const auto *low) -> double { return low[side * normal.to_high_face]; });
  for (int d = 0; d < 3; ++d) b[d] += fields.source(RKLC_BACKGROUND_B1 + d).value(cell);
  const double direction = b[axis] / std::hypot(b[0], b[1], b[2]);
  return std::isfinite(direction) ? direction : 0;
}

}  // namespace

void set_field_on_walls(Solver &solver) {
  const Patch &patch = solver.block.patch;
  const Layout &layout = patch.layout;
  const std::array<Buffer, 3> &half_b = solver.state.half_b;
  const Box walled = patch.boundaries.with_walls(layout);
  for (int n = 0; n < 2 * layout.ndim; ++n) {
    const int axis = n / 2, side = n % 2;
    if (!patch.boundaries(axis, side).is_wall()) continue;
    const int edge = layout.edge(axis, side), halo = layout.halo(axis, side);
    for (const Buffer &b : half_b) {
      copy_layer(Layer<const double>::in(layout, walled, b.data(), axis, edge),
                 Layer<double>::in(layout, walled, b.data(), axis, halo));
    }
    const ptrdiff_t outwards = (halo - edge) * layout.stride[axis];
    const auto use_faces = [&](const Solver &part, const Box &box, ptrdiff_t offset) {
      if (part.fields.source(RKLC_B1 + axis).to_high_face == 0) return;
      box.for_each_cell([&](const Index &index) {
        const ptrdiff_t cell = offset + layout.at(index);
        const auto is_zero = [cell](const Buffer &b) { return b.data()[cell] == 0; };
        if (std::all_of(half_b.begin(), half_b.end(), is_zero)) return;  // a null, or an insulator
        double *const normal = half_b[axis].data() + cell;
        normal[outwards] = normal_direction(part.fields, index, axis, side) - normal[0];
      });
    };
    solver.for_each_part(layout.interior().layer(axis, edge), use_faces);
  }
}

}  // namespace rklc
