// How a block's cell values lie in memory: first axis fastest, a halo one cell deep on each used
// axis, and rows with room for whole vectors.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "base/buffer.h"

namespace rklc {

using Index = std::array<int, 3>;

// In memory order.
inline bool comes_before(const Index &a, const Index &b) {
  return Index{a[2], a[1], a[0]} < Index{b[2], b[1], b[0]};
}

// The widest vector of any supported instruction set, in doubles.
constexpr int kMaxLanes = 8;

// The cells from begin up to, but not including, end.
struct Box {
  Index begin, end;

  int extent(int axis) const { return end[axis] - begin[axis]; }
  size_t count() const { return static_cast<size_t>(extent(0)) * extent(1) * extent(2); }

  bool operator==(const Box &) const = default;
  bool empty() const { return extent(0) <= 0 || extent(1) <= 0 || extent(2) <= 0; }

  Box overlap(Box other) const {
    for (int d = 0; d < 3; ++d) {
      other.begin[d] = std::max(begin[d], other.begin[d]);
      other.end[d] = std::min(end[d], other.end[d]);
    }
    return other;
  }

  // The smallest box that holds both.
  Box hull(Box other) const {
    if (other.empty()) return *this;
    for (int d = 0; d < 3 && !empty(); ++d) {
      other.begin[d] = std::min(begin[d], other.begin[d]);
      other.end[d] = std::max(end[d], other.end[d]);
    }
    return other;
  }

  // With the cells that touch it, on all three axes.
  Box grown() const {
    return {{begin[0] - 1, begin[1] - 1, begin[2] - 1}, {end[0] + 1, end[1] + 1, end[2] + 1}};
  }

  static Box of(const Index &cell) { return {cell, {cell[0] + 1, cell[1] + 1, cell[2] + 1}}; }

  bool contains(const Index &cell) const {
    for (int d = 0; d < 3; ++d) {
      if (cell[d] < begin[d] || cell[d] >= end[d]) return false;
    }
    return true;
  }

  // Calls visit(j, k) for each row along the first axis.
  template <class Visit>
  void for_each_row(Visit &&visit) const {
    for (int k = begin[2]; k < end[2]; ++k) {
      for (int j = begin[1]; j < end[1]; ++j) visit(j, k);
    }
  }

  template <class Visit>
  void for_each_cell(Visit &&visit) const {
    for_each_row([&](int j, int k) {
      for (int i = begin[0]; i < end[0]; ++i) visit(Index{i, j, k});
    });
  }

  // This box, with another range of indices along an axis.
  Box layers(int axis, int from, int to) const {
    Box box = *this;
    box.begin[axis] = from;
    box.end[axis] = to;
    return box;
  }
  Box layer(int axis, int index) const { return layers(axis, index, index + 1); }
};

// Rows are padded to start on a vector boundary. A short 3-D row of whole vectors needs no padding
// for its stores, and there the bytes cost more than the alignment gains.
inline ptrdiff_t row_pitch(int ndim, ptrdiff_t cells, int lanes) {
  if (ndim == 3 && cells % lanes == 0 && cells <= 4L * (lanes - 2)) return cells + 2;
  return (cells + 1 + lanes) / lanes * lanes;
}

// Offsets are counted from the first interior cell.
struct Layout {
  Layout(int dimensions, const Index &interior_cells, int lanes)
      : ndim(dimensions), cells(interior_cells), pitch(row_pitch(ndim, cells[0], lanes)) {
    const ptrdiff_t plane = pitch * (ndim > 1 ? cells[1] + 2L : 1);
    stride = {1, ndim > 1 ? pitch : 0, ndim > 2 ? plane : 0};
    origin = kMaxLanes + stride[1] + stride[2];
    size = plane * (ndim > 2 ? cells[2] + 2L : 1) + 3L * kMaxLanes;
  }

  ptrdiff_t at(int i, int j, int k) const { return i + j * stride[1] + k * stride[2]; }
  ptrdiff_t at(const Index &cell) const { return at(cell[0], cell[1], cell[2]); }

  // The inverse of at(), for an interior cell.
  Index index_of(ptrdiff_t offset) const {
    auto rest = static_cast<unsigned>(offset);
    Index index{};
    for (int d = ndim - 1; d > 0; --d) {
      index[d] = static_cast<int>(rest / static_cast<unsigned>(stride[d]));
      rest %= static_cast<unsigned>(stride[d]);
    }
    index[0] = static_cast<int>(rest);
    return index;
  }

  Box interior() const { return {{0, 0, 0}, cells}; }
  Box with_halo() const { return with_halo(interior()); }

  // A part of the interior, with the halo cells that lie beyond it.
  Box with_halo(Box part) const {
    for (int axis = 0; axis < ndim; ++axis) {
      if (part.begin[axis] == 0) --part.begin[axis];
      if (part.end[axis] == cells[axis]) ++part.end[axis];
    }
    return part;
  }

  // Along an axis: the outermost interior cell on a side, and the halo cell beyond it.
  int edge(int axis, int side) const { return side == 0 ? 0 : cells[axis] - 1; }
  int halo(int axis, int side) const { return side == 0 ? -1 : cells[axis]; }

  // Makes room in a buffer for one value a cell, halos included.
  void reserve(Buffer &buffer) const { buffer.reserve(size, origin); }

  int ndim;
  Index cells;                        // 1 on an unused axis
  ptrdiff_t pitch;                    // a row, with its halo and padding
  std::array<ptrdiff_t, 3> stride{};  // 0 on an unused axis
  ptrdiff_t origin;                   // of the first interior cell in the allocation
  size_t size;                        // with room for vector loads past either end
};

}  // namespace rklc
