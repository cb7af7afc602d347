// The rows of scratch space that a sweep works in. Every row has the block's pitch, and an entry
// at -1, which a vector store from entry 0 of the row before may reach; hence the gaps. Values that
// the next row or plane needs are kept for two of them, in turn.
#pragma once

#include <algorithm>

#include "kernel/kernel.h"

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

  // In doubles, for any operator.
  static size_t size(const Layout &layout) {
    return kFixedRows * layout.pitch +
           2 * layer_rows(layout) * (kMostPerRow * layout.pitch + kMaxLanes) + 4L * kMaxLanes;
  }

  Scratch(const Operator &op, double *space)
      : pitch_(op.layout->pitch),
        layer_rows_(layer_rows(*op.layout)),
        fixed_(space + kMaxLanes),
        derived_(fixed_ + kFixedRows * pitch_ + 2 * kMaxLanes) {
    const bool limited = op.transverse == Transverse::mc || op.transverse == Transverse::adaptive;
    const int derived = limited                                ? kSlope + op.layout->ndim
                        : op.anisotropy == Anisotropy::general ? 3
                                                               : 2;
    const int vertices = op.transverse == Transverse::symmetric ? op.layout->ndim + 1 : 0;
    vertex_offset_ = derived * pitch_;
    face_offset_ = (derived + vertices) * pitch_;
    slot_size_ = face_offset_ + (op.layout->ndim == 3 ? pitch_ + kMaxLanes : 0);
  }

  void start_tile(int first_row) { first_row_ = first_row; }

  // One row, for the use of whatever loop is running.
  double *spare(ptrdiff_t begin = 0) const { return fixed_ + 3 * pitch_ + kMaxLanes - begin; }

  template <int kDim>
  double *derived(int j, int k) const {
    return derived_ + (kDim < 3 ? j & 1 : (k & 1) * layer_rows_ + j - first_row_ + 1) * slot_size_;
  }
  template <int kDim>
  double *vertices(int j, int k) const {
    return derived<kDim>(j, k) + vertex_offset_;
  }
  // The high faces of row (j, k).
  double *faces(int axis, int j, int k) const {
    return axis == 2 ? derived<3>(j, k) + face_offset_
                     : fixed_ + (axis == 0 ? 1 : kMaxLanes + (1 + (j & 1)) * pitch_);
  }

 private:
  static constexpr int kFixedRows = 5;   // faces of the first two axes, spare, and a gap
  static constexpr int kMostPerRow = 8;  // derived, vertex and face values together

  static int layer_rows(const Layout &layout) {
    return layout.ndim < 3 ? 1 : tile_rows(layout) + 2;
  }

  ptrdiff_t pitch_, layer_rows_, vertex_offset_, face_offset_, slot_size_;
  double *fixed_, *derived_;
  int first_row_ = 0;
};

// What every loop of a sweep needs.
struct Frame {
  const Operator &op;
  const Layout layout;
  const double *temperature;
  Scratch scratch;

  // Rows that are needed soon, relative to the present one. The face loops of each axis ask the
  // cache for four, so that memory is kept busy while they compute.
  std::array<std::array<const double *, 4>, 3> ahead{};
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

// The faces from begin to end between two rows; along the first axis, high is low shifted by one.
struct FaceRow {
  template <int kDim, int kAxis>
  static FaceRow above(const Frame &frame, int j, int k) {
    const Row low = Row::at<kDim>(frame, j, k);
    const Row high = kAxis == 0
                         ? Row{low.cell + 1, low.derived + 1}
                         : Row::at<kDim>(frame, j + (kAxis == 1 ? 1 : 0), k + (kAxis == 2 ? 1 : 0));
    return {low,
            high,
            kAxis == 0 ? -1 : 0,
            frame.layout.cells[0],
            frame.scratch.faces(kAxis, j, k),
            frame.ahead[kAxis].data()};
  }

  Row low, high;
  ptrdiff_t begin, end;
  double *values;
  const double *const *ahead;
};

}  // namespace rklc
