// Gathers the values of vertices onto the faces that meet at them, as a loop moves along a row. The
// vertices before the present ones are in registers, and those of the row and the plane below are
// in scratch space, where the present ones replace them. So each value is stored at most once.
#if defined(RKLC_GATHER_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_GATHER_INL
#undef RKLC_GATHER_INL
#else
#define RKLC_GATHER_INL
#endif

#include "kernel/rows-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

template <int kCount>
struct Values {
  Vec of[kCount];
};

// The values in lane i - 1, where the first lane's come from the last call.
SIMD_INLINE Vec one_before(Vec now, Vec &carried) {
  const Vec before = shift_up(carried, now);
  carried = now;
  return before;
}

// Each vertex has kOwn values for the faces of each axis, which are summed with the weights that
// leave out closed sides. It has kShared values for all faces: the highest of the first is taken,
// the lowest of the second, and the sum of the rest.
template <int kDim, int kOwn, int kShared, bool kWeighted>
class Gather {
 public:
  using Own = Values<kOwn>;
  using Shared = Values<kShared>;
  struct Face {
    Own own;
    Shared shared;
  };

  SIMD_INLINE Gather(const Frame &frame, const Row &row)
      : row_(opaque(frame.scratch.for_next_row(kForRow))),
        plane_(kDim == 3 ? opaque(frame.scratch.for_next_plane(kForPlane, row.j)) : nullptr),
        low_(frame, row, &Metric::CellTables::low_weight),
        high_(frame, row, &Metric::CellTables::high_weight) {
    SIMD_UNROLL for (Face &face : carried_) {
      SIMD_UNROLL for (Vec &value : face.own.of) value = zero();
      SIMD_UNROLL for (Vec &value : face.shared.of) value = zero();
    }
  }

  // Takes the high vertices of the next vector of cells, and sets the cells' high faces.
  SIMD_INLINE void take(ptrdiff_t i, const Own (&own)[kDim], const Shared &shared) {
    double *const row = row_ + i * kForRow;
    if constexpr (kDim == 2) {
      faces[0] = with_row_below(i, row, {own[0], shared});
      faces[1] = with_one_before(i, carried_[0], {own[1], shared});
    } else {
      double *const plane = plane_ + i * kForPlane;
      const Shared both = join(replace(plane, shared), shared);
      const Own x = join(2, i, replace(plane + kShared * kLanes, own[0]), own[0]);
      const Own y = join(2, i, replace(plane + (kShared + kOwn) * kLanes, own[1]), own[1]);
      faces[0] = with_row_below(i, row, {x, both});
      faces[1] = with_one_before(i, carried_[0], {y, both});
      faces[2] = with_row_below(i, row + (kOwn + kShared) * kLanes,
                                with_one_before(i, carried_[1], {own[2], shared}));
    }
  }

  Face faces[kDim];

 private:
  static constexpr int kForRow = (kDim - 1) * (kOwn + kShared), kForPlane = 2 * kOwn + kShared;
  static_assert(kOwn + kShared <= Scratch::kMostForRow && kForPlane <= Scratch::kMostForPlane);

  template <int kCount>
  static SIMD_INLINE Values<kCount> replace(double *kept, const Values<kCount> &now) {
    Values<kCount> earlier;
    SIMD_UNROLL for (int n = 0; n < kCount; ++n) {
      earlier.of[n] = load(kept + n * kLanes);
      store(now.of[n], kept + n * kLanes);
    }
    return earlier;
  }

  SIMD_INLINE Own join(int axis, ptrdiff_t i, const Own &low, const Own &high) const {
    Own sum;
    SIMD_UNROLL for (int n = 0; n < kOwn; ++n) {
      sum.of[n] = kWeighted ? MulAdd(low.of[n], low_(axis, i), high.of[n] * high_(axis, i))
                            : low.of[n] + high.of[n];
    }
    return sum;
  }

  static SIMD_INLINE Shared join(const Shared &low, const Shared &high) {
    Shared both;
    SIMD_UNROLL for (int n = 0; n < kShared; ++n) {
      both.of[n] = n == 0   ? Max(low.of[n], high.of[n])
                   : n == 1 ? Min(low.of[n], high.of[n])
                            : low.of[n] + high.of[n];
    }
    return both;
  }

  SIMD_INLINE Face with_row_below(ptrdiff_t i, double *kept, const Face &now) const {
    return {join(1, i, replace(kept, now.own), now.own),
            join(replace(kept + kOwn * kLanes, now.shared), now.shared)};
  }

  SIMD_INLINE Face with_one_before(ptrdiff_t i, Face &carried, const Face &now) const {
    Face before;
    SIMD_UNROLL for (int n = 0; n < kOwn; ++n) before.own.of[n] =
        one_before(now.own.of[n], carried.own.of[n]);
    SIMD_UNROLL for (int n = 0; n < kShared; ++n) before.shared.of[n] =
        one_before(now.shared.of[n], carried.shared.of[n]);
    return {join(0, i, before.own, now.own), join(before.shared, now.shared)};
  }

  double *row_, *plane_;
  RowTable<kDim> low_, high_;
  Face carried_[2];
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
