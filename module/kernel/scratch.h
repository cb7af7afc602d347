// The scratch space that a sweep works in: tables of rows with the block's pitch, each row with an
// entry at -1. What the next row or, in 3-D, plane needs is kept for two such layers, in turn.
#pragma once

#include <algorithm>

#include "kernel/cell_flags.h"
#include "kernel/operator.h"

namespace rklc {

// What is derived from T in each cell. Like b, the kappas and q are halved, so that a sum of two
// cells is a face's mean. q is also times the operator's flux_scale.
enum Derived { kKappaPar, kSaturatedFlux, kKappaPerp, kSlope };

class Scratch {
 public:
  // In 3-D, the rows of a tile: few enough for its two planes to stay in the second-level cache.
  static int tile_rows(const Layout &layout) {
    if (layout.ndim < 3) return layout.cells[1];
    const int most = std::max(8, static_cast<int>(4400 / layout.pitch));
    const int tiles = (layout.cells[1] + most - 1) / most;
    return (layout.cells[1] + tiles - 1) / tiles;
  }

  // Few enough for the first-level cache.
  static int band_rows(const Layout &layout) {
    return layout.ndim < 3 ? 1
                           : std::clamp(static_cast<int>(400 / layout.pitch), 1, tile_rows(layout));
  }

  static ptrdiff_t to_next_band(const Layout &layout) {
    return band_rows(layout) * layout.stride[1];
  }

  // In doubles, for any operator.
  static size_t size(const Layout &layout) {
    return (3 + 2 * kMostTables) * table_size(layout) + kMaxLanes;
  }

  Scratch(const Operator &op, double *space)
      : ndim_(op.layout->ndim),
        pitch_(op.layout->pitch),
        spacing_(table_size(*op.layout)),
        fixed_(space + kMaxLanes) {
    const int derived = op.scheme().limited                    ? kSlope + ndim_
                        : op.anisotropy == Anisotropy::general ? 3
                                                               : 2;
    const int vertices = op.scheme().at_vertices ? ndim_ + 1 : 0;
    first_face_ = op.scheme().at_vertices ? 1 : 0;  // aligns the stores of the loop in use
    vertex_offset_ = derived * spacing_;
    face_offset_ = (derived + vertices) * spacing_;
  }

  void start_tile(int first_row) { first_row_ = first_row; }

  // From one derived or vertex value to the next.
  ptrdiff_t spacing() const { return spacing_; }

  // A band for the use of whatever loop is running.
  double *spare() const { return fixed_; }

  template <int kDim>
  double *derived(int j, int k) const {
    const int layer = (kDim < 3 ? j : k) & 1;
    return fixed_ + 3 * spacing_ + layer * (face_offset_ + spacing_) + (kDim < 3 ? 0 : in_tile(j));
  }
  template <int kDim>
  double *vertices(int j, int k) const {
    return derived<kDim>(j, k) + vertex_offset_;
  }
  // The high faces of row (j, k). Those of the first axis are kept for the present band alone.
  template <int kDim>
  double *faces(int axis, int j, int k) const {
    if (axis == 0) return fixed_ + spacing_ + first_face_;
    return axis == kDim - 1 ? derived<kDim>(j, k) + face_offset_
                            : fixed_ + 2 * spacing_ + in_tile(j);
  }

 private:
  static constexpr int kMostTables = 8;  // of a layer: derived, vertex and face values together

  static ptrdiff_t table_size(const Layout &layout) {
    return (layout.ndim < 3 ? 1 : tile_rows(layout) + 2) * layout.pitch + kMaxLanes;
  }
  ptrdiff_t in_tile(int j) const { return (j - first_row_ + 1) * pitch_; }

  int ndim_, first_row_ = 0;
  ptrdiff_t pitch_, spacing_, vertex_offset_, face_offset_, first_face_;
  double *fixed_;
};

// What every loop of a sweep needs.
struct Frame {
  // Past the last interior cell of a band, counted from its first.
  ptrdiff_t end_of(Band band) const { return (band.rows - 1) * layout.pitch + layout.cells[0]; }

  const Operator &op;
  const Layout layout;
  const double *temperature;
  Scratch scratch;

  // The loops ask the cache for the cells that lie this far ahead, in the next band, so that memory
  // is kept busy while they compute. It is 0 if those are in cache already.
  ptrdiff_t ahead = 0;

  unsigned switches = 0;  // see Switches
};

// A row of cells: its offset in the block's arrays, and its derived values in scratch space.
struct Row {
  template <int kDim>
  static Row at(const Frame &frame, int j, int k) {
    return {frame.layout.at(0, j, k), frame.scratch.derived<kDim>(j, k)};
  }

  ptrdiff_t cell;
  double *derived;
};

}  // namespace rklc
