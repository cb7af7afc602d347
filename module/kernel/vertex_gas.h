// Takes the field's direction and the density to the vertices, once in a task. Entry i of such an
// array lies between the cells i and i + 1 along every axis.
//
// The direction is the mean over the cells that have a field, so that a lone null opens no path
// across it. The thinness is thinness_unit() over the harmonic mean of q_weight, or over
// kDensityStep times its least value if that is less. It is negative where no cell has a field.
#pragma once

#include "kernel/operator.h"

namespace rklc {

// Each of these covers a slab, with the halo beyond it. The first must be complete before the
// second.
void invert_weights(const Operator &op, const Box &slab, double *inverse);

struct VertexArrays {
  std::array<double *, 3> b{};
  double *thinness = nullptr;
};

// inverse may be null if the flux needs no thinness.
void take_to_vertices(const Operator &op, const double *inverse, const Box &slab,
                      const VertexArrays &out);

}  // namespace rklc
