// The values in the cells round a cell. An insulating neighbour counts as the cell itself.
#if defined(RKLC_NEIGHBOURS_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_NEIGHBOURS_INL
#undef RKLC_NEIGHBOURS_INL
#else
#define RKLC_NEIGHBOURS_INL
#endif

#include "kernel/range-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The instance of a function template for a layout's dimensions.
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name cannot be enclosed
#define RKLC_BY_DIMENSION(layout, function) \
  ((layout).ndim == 1 ? (function<1>) : (layout).ndim == 2 ? (function<2>) : (function<3>))
// NOLINTEND(bugprone-macro-parentheses)

// Follows the parameters of such a visit. Unless it is inlined, its sums live in memory.
#define SIMD_LOOP_BODY SIMD_LAMBDA __attribute__((always_inline))

// Calls visit(offset, cells left in the row) for each vector of a slab.
template <class Visit>
SIMD_INLINE void for_each_vector(const Layout &layout, const Box &slab, Visit &&visit) {
  const int cells = layout.cells[0];
  for (int k = slab.begin[2]; k < slab.end[2]; ++k) {
    for (int j = slab.begin[1]; j < slab.end[1]; ++j) {
      const ptrdiff_t row = layout.at(0, j, k);
      for (int i = 0; i < cells; i += kLanes) visit(row + i, cells - i);
    }
  }
}

template <int kDim>
class Neighbours {
 public:
  // open is null if no cell insulates.
  SIMD_INLINE Neighbours(const Layout &layout, const double *values, const double *open)
      : values_(values), open_(open), stride_{1, layout.stride[1], layout.stride[2]} {}

  SIMD_INLINE Vec own(ptrdiff_t cell) const { return load(values_ + cell); }
  SIMD_INLINE Vec along(int axis, int sign, ptrdiff_t cell) const {
    return at(cell, sign * stride_[axis]);
  }

  // Over the cell and those that share a face with it, but not along the axis `except`.
  SIMD_INLINE VectorRange across_faces(ptrdiff_t cell, int except = -1) const {
    VectorRange range{own(cell), own(cell)};
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      if (d == except) continue;
      range.include(along(d, -1, cell));
      range.include(along(d, 1, cell));
    }
    return range;
  }

  // Over the cell and all that touch it, at corners too.
  SIMD_INLINE VectorRange touching(ptrdiff_t cell) const {
    VectorRange range{own(cell), own(cell)};
    for_each_touching(cell, [&](Vec value) SIMD_LOOP_BODY { range.include(value); });
    return range;
  }

  // The least that the cell differs from any that touches it, and infinite if none differs. That
  // passes over the cell's own images, in a mirror or an insulator.
  SIMD_INLINE Vec least_difference(ptrdiff_t cell) const {
    Vec least = splat(kInfinity);
    for_each_touching(cell, [&](Vec value) SIMD_LOOP_BODY {
      least = IfThenElse(value != own(cell), Min(least, Abs(value - own(cell))), least);
    });
    return least;
  }

  // The size of the largest second difference along an axis.
  SIMD_INLINE Vec bend(ptrdiff_t cell) const {
    Vec largest = zero();
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) largest =
        Max(largest, Abs((along(d, -1, cell) + along(d, 1, cell)) - (own(cell) + own(cell))));
    return largest;
  }

  SIMD_INLINE bool insulates() const { return open_ != nullptr; }

  // 1 if the neighbour insulates, and else 0.
  SIMD_INLINE Vec closed(int axis, int sign, ptrdiff_t cell) const {
    return splat(1) - load(open_ + cell + sign * stride_[axis]);
  }

  // Of the lanes inside a row, those whose cells conduct.
  SIMD_INLINE Mask counted(ptrdiff_t cell, int remaining) const {
    return open_ == nullptr ? within(remaining)
                            : And(within(remaining), load(open_ + cell) != zero());
  }

 private:
  template <class Visit>
  SIMD_INLINE void for_each_touching(ptrdiff_t cell, Visit &&visit) const {
    const auto depth = [](int d) { return d < kDim ? 1 : 0; };
    for (int k = -depth(2); k <= depth(2); ++k) {
      for (int j = -depth(1); j <= depth(1); ++j) {
        for (int i = -depth(0); i <= depth(0); ++i)
          visit(at(cell, i + j * stride_[1] + k * stride_[2]));
      }
    }
  }

  SIMD_INLINE Vec at(ptrdiff_t cell, ptrdiff_t offset) const {
    const Vec value = load(values_ + cell + offset);
    if (SIMD_LIKELY(open_ == nullptr)) return value;
    return IfThenElse(load(open_ + cell + offset) != zero(), value, own(cell));
  }

  const double *values_, *open_;
  ptrdiff_t stride_[3];
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
