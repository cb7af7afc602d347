// Where a block lies: its grid, the layout of its arrays, its sides and its place among others.
#pragma once

#include <array>

#include "grid/boundary.h"
#include "grid/metric.h"

namespace rklc {

template <class T>
using PerSide = std::array<std::array<T, 2>, 3>;  // [axis][side]

// The cells beyond a side, as far as the metric needs them.
struct HaloCell {
  double width = 0;      // along the side's axis
  double stiffness = 1;  // of the side's faces, over what that width implies: finer cells add some

  bool operator==(const HaloCell &) const = default;
};

struct Patch {
  Patch(Grid checked_grid, int lanes);

  // Sets the halo cells of the sides that have no neighbour, and completes both metrics.
  // An axis is flat if the whole grid has one cell along it, and no wall.
  // With one_sided_mirrors, a centred difference stops at a mirror and does not reach its image.
  void complete_metrics(const std::array<bool, 3> &flat, const PerSide<Closure> &closures,
                        bool one_sided_mirrors);

  long long global_index(int axis, const Index &cell) const {
    return first_cell[axis] + cell[axis];
  }

  // A stage takes the shell on the sides of axis 2, and then on those of axis 1. These are the
  // cells that are left after the sides of an axis.
  Box inside_shell(int axis) const {
    return axis == 1 ? core : layout.interior().layers(2, core.begin[2], core.end[2]);
  }

  // Calls visit(box) for the parts of the shell on the sides of an axis.
  template <class Visit>
  void for_each_shell_part(int axis, Visit &&visit) const {
    const Box rest = axis == 1 ? inside_shell(2) : layout.interior();
    if (core.begin[axis] > 0) visit(rest.layers(axis, 0, core.begin[axis]));
    if (core.end[axis] < rest.end[axis]) visit(rest.layers(axis, core.end[axis], rest.end[axis]));
  }

  const Grid grid;
  const Layout layout;
  Boundaries boundaries;

  // An Exchange sets these on the sides that have a neighbour.
  PerSide<HaloCell> halo_cells{};
  PerSide<bool> matched{};  // whether the side's faces take part in Exchange::match_faces

  // The cells that a stage computes last, while the messages that hold the others travel. They are
  // whole rows. The rest of the block is its shell.
  Box core = layout.interior();

  Metric metric;
  Metric stability_metric;  // for dt_p: a wall counts as a mirror

  // For messages. A block that no mesh holds has no name, and the options give its first cell.
  std::array<long long, 3> first_cell{};
  std::array<char, 96> name{};
};

}  // namespace rklc
