// Takes the gas from cell centres to faces and vertices.
#if defined(RKLC_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RKLC_STENCIL_INL
#undef RKLC_STENCIL_INL
#else
#define RKLC_STENCIL_INL
#endif

#include "kernel/flux-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

struct Sample : Site {
  Vec inverse_length[3];  // what turned this stencil's differences into gradients
  Vec q_mean;
  Vec q_fall[3];  // q upwind minus q_mean, for heat that flows up each axis
  Vec density;    // the lowest of the cells around
};

// A row of cells: its offset in the block's arrays, and its derived values in scratch space.
struct Row {
  ptrdiff_t cell;
  double *derived;
};

// Metric factors along one row of faces or vertices.
struct RowMetric {
  const double *along_row[3];
  Vec of_row[3];
};

// kScheme is Transverse::mc for the adaptive scheme too.
template <int kDim, Anisotropy kKind, Transverse kScheme>
class Stencil {
 public:
  static constexpr int kDimensions = kDim;
  static constexpr Anisotropy kAnisotropy = kKind;
  static constexpr bool kGeneral = kKind == Anisotropy::general;
  static constexpr bool kLimited = kScheme == Transverse::mc;
  static constexpr bool kAtVertices = kScheme == Transverse::symmetric;

  // The derived values. Like b, the kappas and q are halved, so that a sum of two is a mean.
  static constexpr int kKappaPar = 0, kQ = 1, kKappaPerp = 2, kSlope = kGeneral ? 3 : 2;
  static constexpr int kDerivedRows = kSlope + (kLimited ? kDim : 0);

  HWY_INLINE Stencil(const Operator &op, const double *temperature)
      : op_(op),
        t_(temperature),
        pitch_(op.layout->pitch),
        stride_{1, op.layout->stride[1], op.layout->stride[2]},
        angular_(op.metric->angular),
        takes_root_(op.spitzer || op.q_coefficient != 0),
        half_par_(splat(0.5 * op.kappa_par)),
        half_perp_(splat(0.5 * op.kappa_perp)),
        half_q_(splat(0.5 * op.q_coefficient)) {}

  // reach[d] is the offset to the next cell along d, or 0 where the row lies in that halo.
  HWY_INLINE void derive(const Row &row, const ptrdiff_t (&reach)[3], ptrdiff_t i) const {
    const ptrdiff_t cell = row.cell + i;
    const Vec raw = load(t_ + cell);
    const Vec t = clamp(raw, splat(op_.valid.low), splat(op_.valid.high));
    const Vec three_halves = takes_root_ ? t * Sqrt(t) : t;
    Vec par = half_par_;
    Vec perp = half_perp_;
    if (op_.spitzer) {
      par = par * (t * three_halves);
      perp = perp * (t * three_halves);
    } else if (op_.kappa_par_cells != nullptr) {
      par = par * load(op_.kappa_par_cells + cell);
      if constexpr (kGeneral) perp = perp * load(op_.kappa_perp_cells + cell);
    }
    store(par, derived(row, kKappaPar) + i);
    store(half_q_ * load(op_.density + cell) * three_halves, derived(row, kQ) + i);
    if constexpr (kGeneral) {
      const Vec field = Or(Or(load(op_.half_b[0] + cell), load(op_.half_b[1] + cell)),
                           load(op_.half_b[2] + cell));
      store(IfThenElse(field == zero(), par, perp), derived(row, kKappaPerp) + i);
    }
    if constexpr (kLimited) {
      for (int d = 0; d < kDim; ++d) {
        store(half_mc(load(t_ + cell - reach[d]) - raw, raw - load(t_ + cell + reach[d])),
              derived(row, kSlope + d) + i);
      }
    }
  }

  // Asks the cache for what derive() and face() will read of a row.
  HWY_INLINE void prefetch(ptrdiff_t cell) const {
    fetch_ahead(t_ + cell + stride_[kDim - 1] * (kLimited ? 1 : 0));
    fetch_ahead(op_.density + cell);
    for (int d = 0; d < kDim && kKind != Anisotropy::none; ++d) fetch_ahead(op_.half_b[d] + cell);
  }

  // For the high faces along an axis of row (j, k); axis -1 stands for its high vertices.
  HWY_INLINE RowMetric row_metric(int axis, int j, int k) const {
    RowMetric metric;
    for (int d = 0; d < kDim; ++d) {
      const auto factor = [&](int a) {
        const Metric::Staggered &table = op_.metric->gradient[d][a];
        return a == axis || axis < 0 ? table.face.data() + 1 : table.centre.data();
      };
      double scale = axis < 0 ? kVertexScale : 1;
      if (d > 0) scale *= factor(1)[j];
      if (d > 1) scale *= factor(2)[k];
      metric.along_row[d] = factor(0);
      metric.of_row[d] = splat(scale);
    }
    return metric;
  }

  HWY_INLINE Vec inverse_length(const RowMetric &metric, int d, ptrdiff_t i) const {
    return d == 0 || angular_ ? load(metric.along_row[d] + i) * metric.of_row[d] : metric.of_row[d];
  }

  // The faces between cells i of two rows; for kAxis = 0, between i and i + 1 of one row.
  template <int kAxis>
  HWY_INLINE Sample face(const Row &low, Row high, const RowMetric &metric, ptrdiff_t i) const {
    if constexpr (kAxis == 0) high = {low.cell + 1, low.derived + 1};
    const ptrdiff_t l = low.cell + i;
    const ptrdiff_t h = high.cell + i;
    Sample s;
    for (int d = 0; d < kDim; ++d) {
      s.inverse_length[d] = d == 0 ? load(metric.along_row[d] + i) : inverse_length(metric, d, i);
      const Vec difference = d == kAxis ? load(t_ + l) - load(t_ + h) : transverse(low, high, d, i);
      s.fall[d] = difference * s.inverse_length[d];
      if constexpr (kKind != Anisotropy::none) {
        s.b[d] = load(op_.half_b[d] + l) + load(op_.half_b[d] + h);
      }
    }
    s.kappa_par = load(derived(low, kKappaPar) + i) + load(derived(high, kKappaPar) + i);
    s.kappa_perp = zero();
    if constexpr (kGeneral) {
      s.kappa_perp = load(derived(low, kKappaPerp) + i) + load(derived(high, kKappaPerp) + i);
    }
    const Vec q_low = load(derived(low, kQ) + i);
    const Vec q_high = load(derived(high, kQ) + i);
    s.q_mean = q_low + q_high;
    s.q_fall[kAxis] = q_low - q_high;
    s.density = Min(load(op_.density + l), load(op_.density + h));
    return s;
  }

  // The vertices between cells i and i + 1 of rows (j, k), (j + 1, k) and, in 3-D, of rows
  // (j, k + 1), (j + 1, k + 1): Guenter et al. (2005).
  HWY_INLINE Sample vertex(const Row (&rows)[4], const RowMetric &metric, ptrdiff_t i) const {
    const Vec scale = splat(kVertexScale);
    const Corners t = corners(t_, rows, i);
    const Corners q = derived_corners(kQ, rows, i);
    Sample s;
    for (int d = 0; d < kDim; ++d) {
      s.inverse_length[d] = inverse_length(metric, d, i);
      s.fall[d] = t.fall[d] * s.inverse_length[d];
      s.b[d] = corners(op_.half_b[d], rows, i).sum * scale;
      s.q_fall[d] = q.fall[d] * scale;
    }
    s.q_mean = q.sum * scale;
    s.kappa_par = derived_corners(kKappaPar, rows, i).sum * scale;
    s.kappa_perp = kGeneral ? derived_corners(kKappaPerp, rows, i).sum * scale : zero();
    s.density = corners(op_.density, rows, i).lowest;
    return s;
  }

  // One over the cells on each side of a vertex.
  static constexpr double kVertexScale = kDim == 2 ? 0.5 : 0.25;

 private:
  HWY_INLINE double *derived(const Row &row, int which) const {
    return row.derived + which * pitch_;
  }

  // The fall of T along a face: four times that over one cell.
  HWY_INLINE Vec transverse(const Row &low, const Row &high, int d, ptrdiff_t i) const {
    if constexpr (kLimited) {
      const Vec limited = splat(16) * half_mc(load(derived(low, kSlope + d) + i),
                                              load(derived(high, kSlope + d) + i));
      if (op_.transverse == Transverse::mc) return limited;
      const Vec colder = Min(load(t_ + low.cell + i), load(t_ + high.cell + i));
      return IfThenElse(colder <= splat(op_.limiter_floor), limited, centred(low, high, d, i));
    }
    return centred(low, high, d, i);
  }

  HWY_INLINE Vec centred(const Row &low, const Row &high, int d, ptrdiff_t i) const {
    const double *l = t_ + low.cell + i;
    const double *h = t_ + high.cell + i;
    const ptrdiff_t step = d == 0 ? 1 : stride_[d];
    return (load(l - step) - load(l + step)) + (load(h - step) - load(h + step));
  }

  // Over the cells round a vertex: the sum, the least, and low side minus high side on each axis.
  struct Corners {
    HWY_INLINE Corners(const double *const (&rows)[4], ptrdiff_t i) : Corners(rows[0] + i) {
      join(Corners(rows[1] + i), 1);
      if constexpr (kDim == 3) {
        Corners above(rows[2] + i);
        above.join(Corners(rows[3] + i), 1);
        join(above, 2);
      }
    }
    HWY_INLINE explicit Corners(const double *pair)
        : sum(load(pair) + load(pair + 1)),
          lowest(Min(load(pair), load(pair + 1))),
          fall{load(pair) - load(pair + 1), zero(), zero()} {}
    HWY_INLINE void join(const Corners &high, int axis) {
      for (int d = 0; d < axis; ++d) fall[d] = fall[d] + high.fall[d];
      fall[axis] = sum - high.sum;
      sum = sum + high.sum;
      lowest = Min(lowest, high.lowest);
    }
    Vec sum, lowest, fall[3];
  };

  static HWY_INLINE Corners corners(const double *array, const Row (&r)[4], ptrdiff_t i) {
    return {{array + r[0].cell, array + r[1].cell, array + r[2].cell, array + r[3].cell}, i};
  }
  HWY_INLINE Corners derived_corners(int which, const Row (&r)[4], ptrdiff_t i) const {
    return {
        {derived(r[0], which), derived(r[1], which), derived(r[2], which), derived(r[3], which)},
        i};
  }

  const Operator op_;  // a copy, which no store to an array can alias
  const double *t_;
  ptrdiff_t pitch_;
  ptrdiff_t stride_[3];
  bool angular_, takes_root_;
  Vec half_par_, half_perp_, half_q_;
};

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
