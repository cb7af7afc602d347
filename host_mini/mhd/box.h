// Rectangular ranges of cells.
#pragma once

#include <algorithm>
#include <climits>

#include "mhd/mesh.h"

namespace mini {

// The cells with begin <= (i, j, k) < end. It starts empty, and can then be made to cover cells.
struct Box {
  Index3 begin{INT_MAX, INT_MAX, INT_MAX};
  Index3 end{-INT_MAX, -INT_MAX, -INT_MAX};

  bool empty() const { return begin[0] >= end[0] || begin[1] >= end[1] || begin[2] >= end[2]; }
  bool has_row(int j, int k) const {
    return j >= begin[1] && j < end[1] && k >= begin[2] && k < end[2];
  }

  void cover(const Index3 &cell) {
    for (int d = 0; d < 3; ++d) {
      begin[d] = std::min(begin[d], cell[d]);
      end[d] = std::max(end[d], cell[d] + 1);
    }
  }

  Box within(const Box &other) const {
    Box both;
    for (int d = 0; d < 3; ++d) {
      both.begin[d] = std::max(begin[d], other.begin[d]);
      both.end[d] = std::min(end[d], other.end[d]);
    }
    return both;
  }

  // With more cells at both ends of the first ndim axes.
  Box grown(int cells, int ndim) const {
    Box wider = *this;
    for (int d = 0; d < ndim; ++d) {
      wider.begin[d] -= cells;
      wider.end[d] += cells;
    }
    return wider;
  }

  // With this many layers along an axis, from the first.
  Box layers(int axis, int first, int count) const {
    Box slab = *this;
    slab.begin[axis] = first;
    slab.end[axis] = first + count;
    return slab;
  }

  // Calls visit(i, j, k, length) for the first cell of each row.
  template <class Visit>
  void for_each_row(Visit visit) const {
    if (empty()) return;
    for_each_index(begin, {begin[0] + 1, end[1], end[2]},
                   [&](int i, int j, int k) { visit(i, j, k, end[0] - i); });
  }

  // The faces of these cells along an axis.
  Box faces(int axis) const {
    Box longer = *this;
    ++longer.end[axis];
    return longer;
  }
};

}  // namespace mini
