// A Cartesian grid with one layer of images round it, for the scalar operator. Its sides are
// periodic, mirrors or outflows.
#pragma once

#include <algorithm>

#include "support/case.h"

namespace support::scalar {

inline Index moved(Index cell, int axis, int by) {
  cell[axis] += by;
  return cell;
}

template <class Visit>
void for_cells(const Index &begin, const Index &end, Visit visit) {
  for (int k = begin[2]; k < end[2]; ++k) {
    for (int j = begin[1]; j < end[1]; ++j) {
      for (int i = begin[0]; i < end[0]; ++i) visit(Index{i, j, k});
    }
  }
}

class Grid {
 public:
  explicit Grid(const Case &c) : ndim(c.ndim()), cells(c.cells()), end(cells), sides_(c.sides) {
    for (int d = 0; d < ndim; ++d) {
      begin[d] = -1;
      ++end[d];
      stride_[d] = size;
      size *= cells[d] + 2;
      for (int i = -1; i <= cells[d]; ++i)
        widths_[d].push_back(c.faces[d][source(d, i) + 1] - c.faces[d][source(d, i)]);
    }
  }

  // The place of a cell in an array that holds the images too.
  size_t at(const Index &cell) const {
    return (cell[0] + 1) + (cell[1] + 1) * stride_[1] + (cell[2] + 1) * stride_[2];
  }

  // The cell of which this one is the image, or itself.
  Index source(const Index &cell) const {
    return {source(0, cell[0]), source(1, cell[1]), source(2, cell[2])};
  }
  bool in_mirror(int axis, int i) const {
    return (i < 0 || i >= cells[axis]) && sides_[axis][i < 0 ? 0 : 1].kind == RKLC_MIRROR;
  }

  double width(int axis, int i) const { return widths_[axis][i + 1]; }
  // Between the centres of a cell and the next.
  double distance(int axis, int i) const { return (width(axis, i) + width(axis, i + 1)) / 2; }

  int ndim;
  Index cells;
  Index begin{}, end;  // with the images
  size_t size = 1;

 private:
  int source(int axis, int i) const {
    return sides_[axis][0].kind == RKLC_PERIODIC ? (i + cells[axis]) % cells[axis]
                                                 : std::clamp(i, 0, cells[axis] - 1);
  }

  std::array<std::array<Side, 2>, 3> sides_;
  std::array<size_t, 3> stride_{};
  std::array<Field, 3> widths_;
};

}  // namespace support::scalar
