// How a loop along a row reads the cells round it, and the lengths and areas of its faces.
#if defined(RKLC_ROWS_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_ROWS_INL
#undef RKLC_ROWS_INL
#else
#define RKLC_ROWS_INL
#endif

#include "kernel/neighbours-inl.h"
#include "kernel/scratch.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

#define RKLC_FLUX_FUNCTION SIMD_INLINE
#include "physics/flux-inl.h"

// How much of a loop's work is known as it is compiled. Its time goes as the number of its
// instructions, so the commonest work has instances of its own. All give the same bits.
enum class Generality {
  usual,  // plain and limited, on a Cartesian block that has no closed side
  plain,  // no kappa_perp, factor on kappa, insulator or null
  general
};

// An array in a row of cells, and in the rows above it along the other axes.
template <int kDim>
class Rows {
 public:
  static constexpr int kCount = 1 << (kDim - 1);

  SIMD_INLINE Rows(const Frame &frame, const Row &row, const double *array) {
    SIMD_UNROLL for (int n = 0; n < kCount; ++n) {
      rows_[n] = opaque(array == nullptr ? nullptr
                                         : array + (row.cell + frame.layout.at(0, n & 1, n >> 1)));
    }
  }
  SIMD_INLINE Rows(const Frame &frame, const Row &row, int derived) {
    SIMD_UNROLL for (int n = 0; n < kCount; ++n) rows_[n] =
        opaque(frame.scratch.derived<kDim>(derived, row.j + (n & 1), row.k + (n >> 1)));
  }

  // Bit d of `corner` asks for the cell that lies one further along axis d.
  SIMD_INLINE Vec at(ptrdiff_t i, int corner = 0) const {
    return load(rows_[corner >> 1] + i + (corner & 1));
  }
  // Over the two cells of a high face.
  SIMD_INLINE Vec sum(ptrdiff_t i, int axis) const { return at(i) + at(i, 1 << axis); }

  SIMD_INLINE void fetch(ptrdiff_t i) const { fetch_ahead(rows_[kCount - 1] + i); }

 private:
  const double *rows_[kCount];
};

// One of Metric::CellTables along a row.
template <int kDim>
class RowTable {
 public:
  SIMD_INLINE RowTable(const Frame &frame, const Row &row, Table Metric::CellTables::*table)
      : first_((frame.op.metric->cells[0].*table).data()) {
    SIMD_UNROLL for (int d = 1; d < kDim; ++d) others_[d] =
        (frame.op.metric->cells[d].*table)[d == 1 ? row.j : row.k];
  }

  SIMD_INLINE Vec operator()(int d, ptrdiff_t i) const {
    return d == 0 ? load(first_ + i) : splat(others_[d]);
  }

 private:
  const double *first_;
  double others_[3] = {};
};

// The factor of direction d along a row, from tables(d, axis). Without angles only the table of
// the direction's own axis differs from 1.
template <int kDim, bool kCurved>
class RowMetric {
 public:
  template <class Tables>
  SIMD_INLINE RowMetric(Tables tables, const Row &row, double factor = 1) : factor_(factor) {
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      along_row_[d] = opaque(tables(d, 0));
      of_row_[d] = factor * (d < 2     ? tables(d, 1)[row.j]
                             : kCurved ? tables(d, 1)[row.j] * tables(d, 2)[row.k]
                                       : tables(d, 2)[row.k]);
    }
  }

  SIMD_INLINE Vec operator()(int d, ptrdiff_t i) const {
    if (d == 0)
      return factor_ == 1 ? load(along_row_[0] + i) : load(along_row_[0] + i) * splat(factor_);
    return kCurved ? load(along_row_[d] + i) * splat(of_row_[d]) : splat(of_row_[d]);
  }

 private:
  const double *along_row_[3];
  double of_row_[3], factor_;
};

// The gradient tables for the high faces along an axis; -1 stands for the high vertices. With
// `widths`, a direction along the face has one over the cell's width instead.
struct GradientTables {
  const double *operator()(int d, int axis) const {
    const Metric::Staggered &table = metric.gradient[d][axis];
    if (face_axis < 0) return table.vertex.data() + 1;
    if (axis == face_axis) return table.face.data() + 1;
    return (widths && d == axis ? metric.cells[d].per_width : table.centre).data();
  }
  const Metric &metric;
  int face_axis;
  bool widths = false;
};

struct DivergenceTables {
  const double *operator()(int d, int axis) const { return metric.divergence[d][axis].data(); }
  const Metric &metric;
};

// The lengths and areas of a row of high faces.
template <int kDim, int kAxis, bool kCurved>
class FaceMetric {
 public:
  SIMD_INLINE FaceMetric(const Frame &frame, const Row &row)
      : per_side_(GradientTables{*frame.op.metric, kAxis, true}, row),
        areas_(frame.op.metric->area[0].data() + 1),
        area_of_row_(frame.op.metric->area[1][kAxis == 1 ? row.j + 1 : 0]) {}

  // One over the distance between the two centres.
  SIMD_INLINE Vec per_distance(ptrdiff_t i) const { return per_side_(kAxis, i); }

  // One over the shortest of that distance and the face's own sides.
  SIMD_INLINE Vec per_shortest(ptrdiff_t i) const {
    Vec most = per_side_(kDim - 1, i);
    SIMD_UNROLL for (int d = kDim - 2; d >= 0; --d) most = Max(most, per_side_(d, i));
    return most;
  }

  // Multiplies by the factor of the area that varies along the face's own axis.
  SIMD_INLINE Vec times_area(Vec value, ptrdiff_t i) const {
    if constexpr (!kCurved || kAxis == 2) return value;
    return value * (kAxis == 0 ? load(areas_ + i) : splat(area_of_row_));
  }

 private:
  RowMetric<kDim, kCurved> per_side_;
  const double *areas_;
  double area_of_row_;
};

// One of a class template's instances for each axis. For an unused axis the last one stands in.
template <int kDim, template <int> class Of>
struct ForEachAxis {
  SIMD_INLINE ForEachAxis(const Frame &frame, const Row &row)
      : x(frame, row), y(frame, row), z(frame, row) {}

  template <int kAxis>
  SIMD_INLINE const auto &get() const {
    if constexpr (kAxis == 0) return x;
    if constexpr (kAxis == 1) return y;
    if constexpr (kAxis == 2) return z;
  }

  Of<0> x;
  Of<std::min(1, kDim - 1)> y;
  Of<kDim - 1> z;
};

// Beside a driven side the coldest or the hottest gas may lie beyond the grid. So a face that meets
// such a side widens its stencil's range by as much again, but never down to T = 0.
template <int kDim, int kAxis>
SIMD_INLINE VectorRange past_driven_sides(const RowTable<kDim> &driven, ptrdiff_t i,
                                          VectorRange range) {
  Mask widens = within(0);
  SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
    if (d != kAxis) widens = Or(widens, driven(d, i) != zero());
  }
  if (SIMD_LIKELY(!any(widens))) return range;
  const Vec lower = Min(range.low, range.low * (range.low / at_least_tiny(range.high)));
  return {IfThenElse(widens, lower, range.low),
          IfThenElse(widens, range.high + (range.high - range.low), range.high)};
}

// b^2 along the axes that T can vary on. The ceiling caps kappa times this, which is what sets
// dt_p: a field that points mostly out of the grid has a longer way to carry the heat.
template <int kDim>
class OnGrid {
 public:
  SIMD_INLINE explicit OnGrid(const Frame &frame) {
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) varies_[d] = !frame.op.metric->flat(d);
  }

  SIMD_INLINE Vec operator()(const Vec (&b)[kDim]) const {
    Vec sum = zero();
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      if (varies_[d]) sum = MulAdd(b[d], b[d], sum);
    }
    return sum;
  }

 private:
  bool varies_[kDim];
};

// A conductance that the ceiling has lowered carries a minus sign, so that its cells can be
// counted.
SIMD_INLINE Vec marked_if(Mask capped, Vec conductance) {
  return IfThenElse(capped, Neg(conductance), conductance);
}

// The flux through a vector of faces, times their area, and where it is mostly saturated.
struct FaceValue {
  Vec value, past_q;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
