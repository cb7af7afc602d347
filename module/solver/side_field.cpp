#include "solver/side_field.h"

#include <algorithm>
#include <cmath>

#include "grid/halo.h"
#include "grid/layer.h"
#include "solver/solver.h"

namespace rklc {
namespace {

// The normal component of b on a cell's face. Along that face the field is the cell's own, which
// may vanish with the normal one, so the strength is no less than the cell's.
double normal_direction(const HostFields &fields, const Index &cell, int axis, int side) {
  std::array<double, 3> b{};
  for (int d = 0; d < 3; ++d)
    b[d] =
        fields.source(RKLC_B1 + d).value(cell) + fields.source(RKLC_BACKGROUND_B1 + d).value(cell);
  const double in_cell = std::hypot(b[0], b[1], b[2]);
  const HostArray &normal = fields.source(RKLC_B1 + axis);
  b[axis] = normal.at(cell, [&](const auto *low) -> double {
    return low[side * normal.to_high_face];
  }) + fields.source(RKLC_BACKGROUND_B1 + axis).value(cell);
  return b[axis] / std::max(std::hypot(b[0], b[1], b[2]), in_cell);
}

bool has_field(const std::array<Buffer, 3> &half_b, ptrdiff_t cell) {
  return std::any_of(half_b.begin(), half_b.end(),
                     [cell](const Buffer &b) { return b.data()[cell] != 0; });
}

void complete_wall(const Patch &patch, const std::array<Buffer, 3> &half_b, int axis, int side,
                   bool is_on_faces, bool at_vertices) {
  const Layout &layout = patch.layout;
  const int edge = layout.edge(axis, side);
  const ptrdiff_t outwards = (2 * side - 1) * layout.stride[axis];
  const bool continues =
      at_vertices && (layout.cells[axis] > 1 || patch.boundaries(axis, 1 - side).is_neighbour());
  const double share =
      0.5 * patch.grid.width(axis, edge) * patch.metric.gradient[axis][axis].face[edge + 1 - side];
  layout.with_halo().layer(axis, edge).for_each_cell([&](const Index &index) {
    const ptrdiff_t cell = layout.at(index);
    if (!has_field(half_b, cell)) return;
    const bool has_slope = continues && has_field(half_b, cell - outwards);
    for (int d = 0; d < layout.ndim; ++d) {
      double *const b = half_b[d].data() + cell;
      if (d == axis && is_on_faces) {
        b[outwards] = 2 * b[outwards] - b[0];
      } else if (has_slope) {
        b[outwards] = b[0] + share * (b[0] - b[-outwards]);
      }
    }
  });
}

}  // namespace

bool has_field_on_faces(const Solver *solver) {
  const auto on_faces = [&](int d) { return solver->fields.source(RKLC_B1 + d).to_high_face != 0; };
  return on_faces(0) || on_faces(1) || on_faces(2);
}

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
        if (has_field(half_b, cell))  // and is no null or insulator
          half_b[axis].data()[cell + outwards] =
              0.5 * normal_direction(part.fields, index, axis, side);
      });
    };
    solver.for_each_part(layout.interior().layer(axis, edge), use_faces);
  }
}

void complete_field_on_sides(Solver &solver, bool is_on_faces, bool at_vertices) {
  const Patch &patch = solver.block.patch;
  const Layout &layout = patch.layout;
  for (int n = 0; n < 2 * layout.ndim; ++n) {
    if (patch.boundaries(n / 2, n % 2).is_wall())
      complete_wall(patch, solver.state.half_b, n / 2, n % 2, is_on_faces, at_vertices);
  }
  // A neighbour with another kind of side has sent corners that would let heat through a mirror.
  for (int axis = 0; axis < layout.ndim && at_vertices; ++axis) {
    if (patch.boundaries.any(axis,
                             [](const Boundary &side) { return side.row().reverses_field; })) {
      fill_own_halo(layout, patch.boundaries, layout.with_halo(), axis, static_cast<Quantity>(axis),
                    solver.state.half_b[axis].data());
    }
  }
}

}  // namespace rklc
