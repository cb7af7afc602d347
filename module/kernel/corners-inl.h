// Takes the cells round a vertex to the vertex. Insulating cells are left out.
#if defined(RKLC_CORNERS_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_CORNERS_INL
#undef RKLC_CORNERS_INL
#else
#define RKLC_CORNERS_INL
#endif

#include "kernel/rows-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Over the cells round a vertex: the sum, the range, and low side minus high side on each axis.
struct Corners {
  // value(corner) is as in Rows::at.
  template <int kDim, class Value>
  static SIMD_INLINE Corners over(const Value &value, int first = 0) {
    if constexpr (kDim == 0) {
      const Vec own = value(first);
      return {own, {own, own}, {zero(), zero(), zero()}};
    } else {
      Corners low = over<kDim - 1>(value, first);
      const Corners high = over<kDim - 1>(value, first + (1 << (kDim - 1)));
      SIMD_UNROLL for (int d = 0; d < kDim - 1; ++d) low.drop[d] = low.drop[d] + high.drop[d];
      low.drop[kDim - 1] = low.sum - high.sum;
      low.sum = low.sum + high.sum;
      low.range.merge(high.range);
      return low;
    }
  }

  template <int kDim>
  static SIMD_INLINE Corners of(const Rows<kDim> &rows, ptrdiff_t i) {
    return over<kDim>([&](int corner) SIMD_LOOP_BODY { return rows.at(i, corner); });
  }

  Vec sum;
  VectorRange range;
  Vec drop[3];
};

// Which cells round a vector of vertices conduct.
template <int kDim>
class OpenCorners {
 public:
  SIMD_INLINE OpenCorners(const Rows<kDim> &open, ptrdiff_t i)
      : open_(open), i_(i), count_(Corners::of(open, i).sum) {}

  SIMD_INLINE bool all() const { return !any(count_ < splat(kCells)); }

  // A face takes the mean of those of its vertices that have the most open cells. In a weighted
  // mean the others vanish in the rounding, if each closed cell multiplies the weight by 2^-54.
  SIMD_INLINE Vec weight() const {
    Vec product = splat(1);
    SIMD_UNROLL for (int corner = 0; corner < kCells; ++corner) product =
        IfThenElse(is_open(corner), product, product * splat(0x1p-54));
    return product;
  }

  // Corners::of, with the sums over the open cells, or pairs of them, scaled up to all.
  SIMD_INLINE Corners of(const Rows<kDim> &rows) const {
    const Corners plain = Corners::of(rows, i_);
    Corners open{zero(), empty_range(), {zero(), zero(), zero()}};
    Vec pairs[3] = {zero(), zero(), zero()};
    SIMD_UNROLL for (int corner = 0; corner < kCells; ++corner) {
      const Vec value = rows.at(i_, corner);
      open.sum = open.sum + IfThenElseZero(is_open(corner), value);
      open.range.include(is_open(corner), value);
      SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
        if ((corner >> d & 1) != 0) continue;
        const Mask pair = And(is_open(corner), is_open(corner | 1 << d));
        open.drop[d] = open.drop[d] + IfThenElseZero(pair, value - rows.at(i_, corner | 1 << d));
        pairs[d] = pairs[d] + IfThenElseZero(pair, splat(1));
      }
    }
    const Mask whole = count_ == splat(kCells);
    open.sum = IfThenElse(whole, plain.sum, open.sum * (splat(kCells) / Max(count_, splat(1))));
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      open.drop[d] = IfThenElse(whole, plain.drop[d],
                                open.drop[d] * (splat(0.5 * kCells) / Max(pairs[d], splat(1))));
    }
    return open;
  }

 private:
  static constexpr int kCells = 1 << kDim;

  SIMD_INLINE Mask is_open(int corner) const { return open_.at(i_, corner) != zero(); }

  const Rows<kDim> &open_;
  ptrdiff_t i_;
  Vec count_;
};

// What a vertex needs of the cells round it, at each stage.
struct VertexCells {
  Corners t, q;
  Vec kappa_par, kappa_perp;  // means
  Vec weight;                 // see OpenCorners
};

template <int kDim, bool kGeneral>
class CellsRoundVertices {
 public:
  SIMD_INLINE CellsRoundVertices(const Frame &frame, const Row &row)
      : t(frame, row, frame.temperature),
        par(frame, row, kKappaPar),
        has_perp(kGeneral && frame.op.anisotropy == Anisotropy::general),
        insulates(kGeneral && frame.open != nullptr),
        q_(frame, row, kSaturatedFlux),
        perp_(frame, row, kKappaPerp),
        resistance_(frame, row, kResistance),
        open_(frame, row, frame.open),
        has_factor_(kGeneral && frame.op.kappa_factor != nullptr) {}

  SIMD_INLINE VertexCells at(ptrdiff_t i) const {
    if constexpr (kGeneral) {
      if (insulates && !OpenCorners<kDim>(open_, i).all()) return beside_insulators(*this, i);
    }
    return with(splat(1),
                [&](const Rows<kDim> &rows) SIMD_LOOP_BODY { return Corners::of(rows, i); });
  }

  Rows<kDim> t, par;
  bool has_perp, insulates;

 private:
  // It takes a copy, or the loop that calls it would keep all its pointers in memory.
  static SIMD_NOINLINE VertexCells beside_insulators(CellsRoundVertices cells, ptrdiff_t i) {
    const OpenCorners<kDim> open(cells.open_, i);
    return cells.with(open.weight(),
                      [&](const Rows<kDim> &rows) SIMD_LAMBDA { return open.of(rows); });
  }

  // Factors on kappa combine as resistances.
  template <class CornersOf>
  SIMD_INLINE VertexCells with(Vec weight, const CornersOf &corners) const {
    const Vec share = has_factor_ ? splat(1) / at_least_tiny(corners(resistance_).sum)
                                  : splat(1.0 / Rows<kDim>::kCount);
    return {corners(t), corners(q_), corners(par).sum * share,
            has_perp ? corners(perp_).sum * share : zero(), weight};
  }

  Rows<kDim> q_, perp_, resistance_, open_;
  bool has_factor_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
