// Moves cell values between two boxes: within a level, to a coarser one, or to a finer one.
//
// A value is taken as the mean over its cell. A coarse cell gets the mean of its children, and a
// child gets the mean of the parabola through its parent and the parent's two neighbours, axis by
// axis. The error in a halo is then of third order, which leaves the flux its second order in the
// very cells at a change of level. A linear profile passes unchanged on any stretched grid.
#pragma once

#include <span>

#include "grid/halo.h"
#include "grid/view.h"

namespace rklc::amr {

// Along one axis, the two fine cells in a coarse one. In a rim or on an unused axis they are one.
struct Children {
  int low = 0, high = 0;
  double high_share = 0;  // of the coarse cell's width
};

// Along one axis, a coarse cell, the three cells that shape its profile, and its one or two
// children that are wanted. At a boundary the three are the nearest inside the domain.
struct Parent {
  Index stencil{};
  int own = 1;       // which of the three it is
  int children = 1;  // they follow those of the parent before
  // A child is the middle cell plus these weights times the outer cells' excess over it.
  std::array<std::array<double, 2>, 2> weights{};

  // Bit 0 is set if the stencil has no cell below the parent, and bit 1 if it has none above.
  unsigned boundary_sides() const {
    if (stencil[0] == stencil[2]) return 0;
    return (stencil[own] == stencil[0] ? 1U : 0U) | (stencil[own] == stencil[2] ? 2U : 0U);
  }

  // Sets the weights of a child of this width, on the low or the high side of the parent.
  void weigh_child(int child, const std::array<double, 3> &widths, double width, bool high);
};

// What a fill of halos carries.
struct Filling {
  Quantity quantity = Quantity::temperature;
  bool has_openness = false;
  unsigned prescribed_sides = 0;  // bit 2 * axis + side: the domain has a given T or flux there
};

// One box to read and one to write. Cells whose openness is 0 hold dummies, which are left out.
struct Operands {
  const double *source, *openness;  // openness may be null
  View from;
  double *target;
  View to;
};

void restrict_box(Quantity quantity, const Operands &operands,
                  const std::array<std::span<const Children>, 3> &axes);
void prolong_box(const Filling &filling, int ndim, const Operands &operands,
                 const std::array<std::span<const Parent>, 3> &axes);

}  // namespace rklc::amr
