// A box of cells within an array, and the copy of one to another.
#pragma once

#include <cstring>

#include "grid/layout.h"

namespace rklc {

// Where a box lies in an array.
struct View {
  int offset = 0;
  Index stride{};

  static View packed(const Box &box, int offset) {
    return {offset, {1, box.extent(0), box.extent(0) * box.extent(1)}};
  }
  static View of(const Layout &layout) {
    return {0, {1, static_cast<int>(layout.stride[1]), static_cast<int>(layout.stride[2])}};
  }
  View from(const Index &cell) const {
    return {offset + cell[0] * stride[0] + cell[1] * stride[1] + cell[2] * stride[2], stride};
  }
};

inline void copy_box(const Box &box, const double *source, const View &from, double *target,
                     const View &to) {
  const int length = box.extent(0);
  const int rows = box.extent(1);
  const ptrdiff_t source_pitch = from.stride[1];
  const ptrdiff_t target_pitch = to.stride[1];
  for (int k = 0; k < box.extent(2); ++k) {
    const double *in = source + from.offset + static_cast<ptrdiff_t>(k) * from.stride[2];
    double *out = target + to.offset + static_cast<ptrdiff_t>(k) * to.stride[2];
    if (length == 1) {
      for (int j = 0; j < rows; ++j) out[j * target_pitch] = in[j * source_pitch];
      continue;
    }
    // Rows are short, so a call of memcpy for each would cost more than the copy.
    for (int j = 0; j < rows; ++j, in += source_pitch, out += target_pitch) {
      for (int i = 0; i + 2 < length; i += 2) std::memcpy(out + i, in + i, 2 * sizeof(double));
      std::memcpy(out + length - 2, in + length - 2, 2 * sizeof(double));
    }
  }
}

}  // namespace rklc
