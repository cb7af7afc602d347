// The scratch space that a sweep works in. It is made of tables of rows, and each row has room for
// a vector before its first cell. A layer is a row in 2-D, and a tile's share of a plane in 3-D.
#pragma once

#include <algorithm>

#include "kernel/operator.h"

namespace rklc {

// What is derived from T in each cell, and kept for two layers in turn. The first four are halved,
// so that a sum of two cells is a face's mean.
enum Derived {
  kKappaPar,
  kSaturatedFlux,  // T^1.5, times FluxLaw::power_scale
  kKappaPerp,
  kResistance,  // one over Medium::kappa_factor
  kSlope        // limited, along each axis
};

class Scratch {
 public:
  // In 3-D, the rows of a tile: few enough for its layers to stay in the second-level cache.
  static int tile_rows(const Layout &layout) {
    if (layout.ndim < 3) return layout.cells[1];
    const int most = std::max(8, static_cast<int>(4800 / pitch_of(layout)));
    const int tiles = (layout.cells[1] + most - 1) / most;
    return (layout.cells[1] + tiles - 1) / tiles;
  }

  // In doubles, for any operator.
  static size_t size(const Layout &layout) {
    return row_tables(layout) * pitch_of(layout) + layer_tables(layout) * table_size(layout);
  }

  Scratch(const Layout &layout, double *space)
      : layers_(layout.ndim > 1 ? 2 : 1),
        pitch_(pitch_of(layout)),
        spacing_(table_size(layout)),
        rows_(space),
        tables_(space + row_tables(layout) * pitch_) {}

  void start_tile(int first_row) { first_row_ = first_row; }

  template <int kDim>
  double *derived(int which, int j, int k) const {
    return in_table<kDim>(1 + which * layers_ + ((kDim < 3 ? j : k) & 1), j);
  }

  // The high faces of row j. Each row replaces the one below it along the axis.
  template <int kDim>
  double *faces(int axis, int j) const {
    return axis == 2 ? in_table<kDim>(0, j) : rows_ + axis * pitch_ + kMaxLanes;
  }

  // Room for the values that a row of vertices hands on to the next row, and to the next plane, at
  // `count` values a vertex. The vertices need no slopes, so the plane's take their place.
  double *for_next_row(int count) const { return rows_ + 3 * pitch_ + count * kMaxLanes; }
  double *for_next_plane(int count, int j) const {
    return tables_ + (1 + kSlope * layers_) * spacing_ + count * (in_tile(j) + kMaxLanes);
  }
  static constexpr int kMostForRow = 9, kMostForPlane = 15;  // the first for each axis along it

  // A row for the use of whatever loop is running.
  double *spare() const { return rows_ + 2 * pitch_; }

 private:
  static ptrdiff_t pitch_of(const Layout &layout) {
    return (layout.cells[0] + 3L * kMaxLanes - 1) / kMaxLanes * kMaxLanes;
  }
  static ptrdiff_t table_size(const Layout &layout) {
    return (layout.ndim < 3 ? 1 : tile_rows(layout) + 2) * pitch_of(layout);
  }
  static int row_tables(const Layout &layout) { return 3 + kMostForRow * (layout.ndim - 1); }
  static int layer_tables(const Layout &layout) {
    if (layout.ndim == 3) return 1 + 2 * kSlope + kMostForPlane;
    return 1 + (layout.ndim == 2 ? 2 * (kSlope + 2) : kSlope);
  }

  ptrdiff_t in_tile(int j) const { return (j - first_row_ + 1) * pitch_; }
  template <int kDim>
  double *in_table(int table, int j) const {
    return tables_ + table * spacing_ + (kDim < 3 ? 0 : in_tile(j)) + kMaxLanes;
  }

  int layers_, first_row_ = 0;
  ptrdiff_t pitch_, spacing_;
  double *rows_, *tables_;
};

// What every loop of a sweep needs.
struct Frame {
  const Operator &op;
  const Layout layout;
  const double *temperature;
  Scratch scratch;

  // The loops ask the cache for the cells that lie this far ahead, so that memory is kept busy
  // while they compute. It is 0 if those are in cache already.
  ptrdiff_t ahead = 0;

  const double *open = nullptr;  // Medium::open, but null if the tile touches no insulator
};

// A row of cells. It lies inside its tile, or in the row or the plane below, which give only faces.
struct Row {
  bool inside() const { return has_faces[0]; }

  int j, k;
  ptrdiff_t cell;                   // the offset of its first in the block's arrays
  std::array<bool, 3> has_faces{};  // whether the tile needs its high faces along each axis
};

}  // namespace rklc
