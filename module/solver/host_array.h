// One of the host's arrays, and how tiles of it are copied to rows of doubles and back.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "grid/layout.h"
#include "kernel/convert.h"

namespace rklc {

using Strides = std::array<ptrdiff_t, 3>;

// Rows of `count` cells along the first axis, side by side along another axis.
struct Tile {
  Index cell(ptrdiff_t n) const {
    Index result = first;
    result[0] += static_cast<int>(n % count);
    result[axis] += static_cast<int>(n / count);
    return result;
  }

  // Where the tile lies in an array whose rows are contiguous.
  RowSpacing spacing(const Strides &stride) const;

  Index first;
  int count, axis, rows;
  Index to_next{};          // from this tile to the one that follows it
  bool transposed = false;  // the tiles follow one another along `axis`, not along their rows
};

// A borrowed, strided array of doubles or floats.
struct HostArray {
  HostArray() = default;
  HostArray(void *first_cell, bool is_single, const ptrdiff_t *strides, int ndim, const char *name);

  bool operator==(const HostArray &) const = default;
  explicit operator bool() const { return first != nullptr; }
  ptrdiff_t offset(const Index &c) const {
    return c[0] * stride[0] + c[1] * stride[1] + c[2] * stride[2];
  }

  // Calls use(pointer to the cell), with the array's own type.
  template <class Use>
  auto at(const Index &cell, Use &&use) const {
    return single ? use(static_cast<float *>(first) + offset(cell))
                  : use(static_cast<double *>(first) + offset(cell));
  }

  // Whether the kernels can work on the array where it lies.
  bool has_plain_rows() const { return !single && stride[0] == 1 && to_high_face == 0; }

  // The value at a cell's centre; 0 if the array is not bound.
  double value(const Index &cell) const;

  // Copies a tile's values to rows that lie `pitch` apart.
  void gather(const Tile &tile, double *rows, ptrdiff_t pitch) const;

  // The other way. With skips_nan, a cell whose new value is NaN is not written.
  void scatter(const Tile &tile, const double *rows, ptrdiff_t pitch, bool skips_nan) const;

  void *first = nullptr;
  bool single = false;
  Strides stride{};
  ptrdiff_t to_high_face = 0;  // not 0 for values on faces: a cell has the mean of its two
};

// Cuts a slab into tiles, in the order that is quickest for an array.
class Tiling {
 public:
  // A tile, with its rows padded to whole vectors, has at most `room` cells.
  Tiling(const Box &slab, const HostArray &array, ptrdiff_t room);

  template <class Visit>
  void for_each(Visit &&visit) const {
    for (Index first = slab_.begin; first[order_[2]] < slab_.end[order_[2]];) {
      Tile tile{first, std::min(size_[0], slab_.end[0] - first[0]),
                axis_, std::min(size_[axis_], slab_.end[axis_] - first[axis_]),
                {},    order_[0] != 0};
      for (const int d : order_) {
        first[d] += size_[d];
        if (first[d] < slab_.end[d] || d == order_[2]) break;
        first[d] = slab_.begin[d];
      }
      for (int d = 0; d < 3; ++d) tile.to_next[d] = first[d] - tile.first[d];
      visit(tile);
    }
  }

 private:
  Box slab_;
  int axis_ = 1;          // along which a tile's rows lie side by side
  Index order_{0, 1, 2};  // the axes, fastest first
  Index size_{1, 1, 1};
};

inline ptrdiff_t padded_row(int count) { return (count + kMaxLanes - 1L) / kMaxLanes * kMaxLanes; }

}  // namespace rklc
