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
};

struct Patch {
  Patch(Grid checked_grid, int lanes);

  // Sets the halo cells of the sides that have no neighbour, and completes both metrics.
  // An axis is flat if the whole grid has one cell along it, and no wall.
  void complete_metrics(const std::array<bool, 3> &flat);

  long long global_index(int axis, const Index &cell) const {
    return first_cell[axis] + cell[axis];
  }

  // Calls visit(box) for the parts of the shell.
  template <class Visit>
  void for_each_shell_part(Visit &&visit) const {
    Box rest = layout.interior();
    for (int d = 2; d > 0; --d) {
      if (core.begin[d] > 0) visit(rest.layers(d, 0, core.begin[d]));
      if (core.end[d] < rest.end[d]) visit(rest.layers(d, core.end[d], rest.end[d]));
      rest = rest.layers(d, core.begin[d], core.end[d]);
    }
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
