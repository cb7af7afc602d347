// The rows of scratch space that a sweep works in. Every row has the block's pitch, and an entry
// at -1. Derived and vertex values are kept for two layers of the marching axis, in turn.
#pragma once

#include <algorithm>

#include "layout.hpp"

namespace rklc {

class Scratch {
 public:
  // In 3-D, the rows of a tile: few enough for its two planes to stay in the second-level cache.
  static int tile_rows(const Layout &layout) {
    if (layout.ndim < 3) return 0;
    const int most = std::max(8, static_cast<int>(4400 / layout.pitch));
    const int tiles = (layout.cells[1] + most - 1) / most;
    return (layout.cells[1] + tiles - 1) / tiles;
  }

  // In doubles, for any stencil.
  static size_t size(const Layout &layout) {
    const int rows = kFixedRows + tile_rows(layout) + 2 * layer_rows(layout) * kMostPerRow;
    return rows * layout.pitch + 2L * kMaxLanes;
  }

  // A row for a Job's own use.
  static double *spare_row(double *space) { return space + kMaxLanes; }

  Scratch(const Layout &layout, int derived_per_row, double *space)
      : pitch_(layout.pitch),
        layer_rows_(layer_rows(layout)),
        derived_per_row_(derived_per_row),
        faces_(spare_row(space) + 2 * pitch_),
        derived_(spare_row(space) + (kFixedRows + tile_rows(layout)) * pitch_),
        vertices_(derived_ + 2 * layer_rows_ * derived_per_row * pitch_) {}

  void start_tile(int first_row) { first_row_ = first_row; }

  double *faces(int axis, int j) const {
    return faces_ + (axis < 2 ? axis : 2 + j - first_row_) * pitch_;
  }
  template <int kDim>
  double *derived(int j, int k) const {
    return derived_ + slot<kDim>(j, k) * derived_per_row_ * pitch_;
  }
  template <int kDim>
  double *vertices(int j, int k) const {
    return vertices_ + slot<kDim>(j, k) * (kDim + 1) * pitch_;
  }

 private:
  static constexpr int kFixedRows = 5;   // spare, a gap, faces of two axes, and a gap
  static constexpr int kMostPerRow = 7;  // derived and vertex values together

  static int layer_rows(const Layout &layout) {
    return layout.ndim < 3 ? 1 : tile_rows(layout) + 2;
  }

  template <int kDim>
  ptrdiff_t slot(int j, int k) const {
    return kDim < 3 ? j & 1 : (k & 1) * layer_rows_ + j - first_row_ + 1;
  }

  ptrdiff_t pitch_, layer_rows_, derived_per_row_;
  double *faces_, *derived_, *vertices_;
  int first_row_ = 0;
};

}  // namespace rklc
