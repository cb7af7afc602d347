// No length enters here, so the loops run straight through the rows' halos and padding.
#define SIMD_SOURCE "kernel/vertex_gas.cpp"
#include "kernel/dispatch.h"

#include "kernel/corners-inl.h"
#include "kernel/vertex_gas.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Calls visit(offset) for vectors that cover a slab's layers, and what lies beyond it up to an
// offset. None reaches into the next slab, which may be another thread's.
template <class Visit>
SIMD_INLINE void through_slab(const Layout &layout, const Box &slab, ptrdiff_t last,
                              Visit &&visit) {
  const int axis = layout.ndim - 1;
  const Box layers = layout.with_halo(slab);
  const ptrdiff_t begin = layout.at(layers.begin);
  const ptrdiff_t end = slab.end[axis] == layout.cells[axis]
                            ? last + 1
                            : begin + layers.extent(axis) * layout.stride[axis];
  const ptrdiff_t final = std::max(begin, end - kLanes);
  for (ptrdiff_t i = begin; i < end; i += kLanes) visit(std::min(i, final));
}

void invert_entry(const Operator &op, const Box &slab, double *inverse) {
  const Layout &layout = *op.layout;
  const Vec unit = splat(thinness_unit(op, layout.ndim));
  const double *const weight = op.q_weight;
  through_slab(layout, slab, layout.at(layout.cells),
               [&](ptrdiff_t i) SIMD_LOOP_BODY { store(unit / load(weight + i), inverse + i); });
}

// Unless it is kGeneral, every cell conducts and has a field.
template <int kDim, bool kGeneral>
void vertices_of(const Operator &op, const double *inverse, const Box &slab,
                 const VertexArrays &to) {
  const Layout &layout = *op.layout;
  const Frame frame{op, layout, nullptr, Scratch(layout, nullptr)};
  const Row origin{0, 0, 0};
  const Rows<kDim> half_b[3] = {
      {frame, origin, op.half_b[0]}, {frame, origin, op.half_b[1]}, {frame, origin, op.half_b[2]}};
  const Rows<kDim> thinness(frame, origin, inverse), open(frame, origin, op.open);
  const VertexArrays out = to;
  const bool insulates = op.open != nullptr;
  const ptrdiff_t last = layout.at(layout.cells) - layout.at(1, 1, 1);
  through_slab(layout, slab, last, [&](ptrdiff_t i) SIMD_LOOP_BODY {
    Vec fields = splat(1 << kDim), share = splat(2.0 / (1 << kDim));
    if constexpr (kGeneral) {
      fields = Corners::over<kDim>([&](int corner) SIMD_LOOP_BODY {
                 const Vec size = Abs(half_b[0].at(i, corner)) + Abs(half_b[1].at(i, corner)) +
                                  Abs(half_b[2].at(i, corner));
                 return IfThenElseZero(size > zero(), splat(1));
               }).sum;
      share = splat(2) / Max(fields, splat(1));
    }
    for (int d = 0; d < kDim; ++d) store(Corners::of(half_b[d], i).sum * share, out.b[d] + i);
    if (inverse == nullptr) return;
    const Corners cells =
        kGeneral && insulates ? OpenCorners<kDim>(open, i).of(thinness) : Corners::of(thinness, i);
    const Vec value =
        Max(cells.sum * splat(1.0 / (1 << kDim)), cells.range.high * splat(1 / kDensityStep));
    store(kGeneral ? IfThenElse(fields == zero(), Neg(value), value) : value, out.thinness + i);
  });
}

template <int kDim>
void choose_vertices(const Operator &op, const double *inverse, const Box &slab,
                     const VertexArrays &out) {
  const bool general = op.anisotropy == Anisotropy::general || op.open != nullptr;
  (general ? vertices_of<kDim, true> : vertices_of<kDim, false>)(op, inverse, slab, out);
}

void vertices_entry(const Operator &op, const double *inverse, const Box &slab,
                    const VertexArrays &out) {
  (op.layout->ndim == 2 ? choose_vertices<2> : choose_vertices<3>)(op, inverse, slab, out);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(invert_entry);
SIMD_EXPORT(vertices_entry);

void invert_weights(const Operator &op, const Box &slab, double *inverse) {
  SIMD_DISPATCH(invert_entry)(op, slab, inverse);
}

void take_to_vertices(const Operator &op, const double *inverse, const Box &slab,
                      const VertexArrays &out) {
  SIMD_DISPATCH(vertices_entry)(op, inverse, slab, out);
}

}  // namespace rklc
#endif
