// One scalar on a block, with ghost cells and rows padded for SIMD.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mhd/mesh.h"

namespace mini {

// Starts as zero. All fields of a mesh have the same strides. Along a used axis, indices run from
// -kGhosts to cells + kGhosts, so a field can hold faces too: face i is the low face of cell i.
class Field {
 public:
  Field() = default;
  // Fields that a loop reads together should differ in colour, which staggers them in the cache.
  explicit Field(const Mesh &mesh, int colour = 0);

  double &operator()(int i, int j, int k) { return data()[index(i, j, k)]; }
  const double &operator()(int i, int j, int k) const { return data()[index(i, j, k)]; }
  std::ptrdiff_t index(int i, int j, int k) const { return i + j * stride_[1] + k * stride_[2]; }

  // Cell (0, 0, 0) and the strides in elements, as rklc_bind takes them. A step keeps both.
  double *data() { return storage_.data() + origin_; }
  const double *data() const { return storage_.data() + origin_; }
  const std::ptrdiff_t *stride() const { return stride_.data(); }

  // The bytes that one field of this mesh takes.
  static double bytes(const Mesh &mesh);

 private:
  std::vector<double> storage_;
  std::ptrdiff_t origin_ = 0;
  std::array<std::ptrdiff_t, 3> stride_{};
};

}  // namespace mini
