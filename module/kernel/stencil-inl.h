// Takes the gas from cell centres to faces.
#if defined(RKLC_STENCIL_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_STENCIL_INL
#undef RKLC_STENCIL_INL
#else
#define RKLC_STENCIL_INL
#endif

#include "kernel/flux-inl.h"
#include "kernel/scratch.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

struct Sample : Site {
  Vec inverse_length[3];  // what turned this stencil's differences into gradients
  Vec area;               // of a face: the factor that varies along its own axis
};

// The choices that a loop makes as it runs, held where no store can alias them.
class Switches {
 public:
  enum : unsigned {
    // Of the operator.
    kSaturated = 1,
    kCapped = 2,
    kJumps = 4,
    kAdaptive = 8,
    kDensitySteps = 16,
    kDensityJumps = 32,
    kCollisionless = 64,
    // Of a stage: it is the first, it has a sum in place of R_0, or it adds to the sums.
    kFirst = 128,
    kSum = 256,
    kError = 512,
    kNotFixed = ~0U
  };

  static unsigned needed_by(const Operator &op) {
    return (op.q_coefficient != 0 ? kSaturated : 0U) | (op.ceiling != 0 ? kCapped : 0U) |
           (op.limits_jumps() ? kJumps : 0U) | (op.has_density_steps ? kDensitySteps : 0U) |
           (op.limits_jumps() && op.has_density_jumps ? kDensityJumps : 0U) |
           (op.bounds_gradients() ? kCollisionless : 0U) |
           (op.transverse == Transverse::adaptive ? kAdaptive : 0U);
  }

  // A loop that knows `on` as it is compiled loses the code for the other choices.
  SIMD_INLINE Switches(const Operator &op, unsigned on)
      : flux_scale(op.flux_scale),
        ceiling(op.ceiling),
        limiter_floor(op.limiter_floor),
        jump_limiter(op.jump_limiter),
        cross_weight(op.scheme().cross_weight),
        on_(on) {}
  SIMD_INLINE explicit Switches(const Frame &frame) : Switches(frame.op, opaque(frame.switches)) {}
  SIMD_INLINE bool has(unsigned choice) const { return (on_ & choice) != 0; }

  double flux_scale, ceiling, limiter_floor, jump_limiter, cross_weight;

 private:
  unsigned on_;
};

// One row of a band. Loops count their entries from the start of the band.
struct BandRow {
  SIMD_INLINE BandRow(const Frame &frame, Band band, int row)
      : j(band.j + row),
        k(band.k),
        offset(row * frame.layout.pitch),
        end(offset + frame.layout.cells[0]) {}

  // A face has the entry of the cell below it.
  ptrdiff_t first_face(int axis) const { return axis == 0 ? offset - 1 : offset; }

  int j, k;
  ptrdiff_t offset, end;  // of its cells
};

// The factor of direction d along a row, from tables(d, axis). Without angles only the table of
// the direction's own axis differs from 1.
template <int kDim, bool kAngular>
class RowMetric {
 public:
  template <class Tables>
  SIMD_INLINE RowMetric(Tables tables, const BandRow &row) {
    const int j = row.j;
    const int k = row.k;
    for (int d = 0; d < kDim; ++d) {
      along_row_[d] = opaque(tables(d, 0) - row.offset);
      of_row_[d] = splat(d < 2      ? tables(d, 1)[j]
                         : kAngular ? tables(d, 1)[j] * tables(d, 2)[k]
                                    : tables(d, 2)[k]);
    }
  }

  SIMD_INLINE Vec operator()(int d, ptrdiff_t i) const {
    if (d == 0) return load(along_row_[0] + i);
    return kAngular ? load(along_row_[d] + i) * of_row_[d] : of_row_[d];
  }

 private:
  const double *along_row_[3];
  Vec of_row_[3];
};

// The gradient tables for the high faces along an axis; -1 stands for the high vertices.
struct GradientTables {
  const double *operator()(int d, int axis) const {
    const Metric::Staggered &table = metric.gradient[d][axis];
    return axis == face_axis || face_axis < 0 ? table.face.data() + 1 : table.centre.data();
  }
  const Metric &metric;
  int face_axis;
};

// The lengths and areas of a row of faces.
template <int kDim, int kAxis, bool kAngular>
class FaceMetric {
 public:
  SIMD_INLINE FaceMetric(const Frame &frame, const BandRow &row)
      : inverse_length(GradientTables{*frame.op.metric, kAxis}, row),
        areas_(opaque(frame.op.metric->area[0].data() + 1 - row.offset)),
        area_of_row_(splat(kAxis == 1 && kAngular ? frame.op.metric->area[1][row.j + 1] : 1)) {}

  SIMD_INLINE Vec area(ptrdiff_t i) const { return kAxis == 0 ? load(areas_ + i) : area_of_row_; }

  RowMetric<kDim, kAngular> inverse_length;

 private:
  const double *areas_;
  Vec area_of_row_;
};

// The arrays that stencils read, each from the first cell of a band.
template <int kDim>
struct Sources {
  SIMD_INLINE Sources(const Frame &frame, Band band) {
    const Operator &op = frame.op;
    const ptrdiff_t first = frame.layout.at(0, band.j, band.k);
    t = opaque(frame.temperature + first);
    q_weight = opaque(op.q_weight + first);
    kappa_factor = opaque(op.kappa_factor == nullptr ? nullptr : op.kappa_factor + first);
    likely_weight = opaque(q_weights_of(op, band) + first);
    for (int d = 0; d < kDim; ++d) {
      stride[d] = d == 0 ? 1 : frame.layout.stride[d];
      t_before[d] = d == 0 ? t - 1 : opaque(t - stride[d]);
      t_after[d] = d == 0 ? t + 1 : opaque(t + stride[d]);
      half_b[d] = op.half_b[d] == nullptr ? nullptr : opaque(op.half_b[d] + first);
    }
    const double *const own = frame.scratch.derived<kDim>(band.j, band.k);
    const double *const next =
        frame.scratch.derived<kDim>(band.j + (kDim == 2 ? 1 : 0), band.k + 1);
    for (int which = 0; which < kSlope + kDim; ++which) {
      derived[which] = opaque(own + which * frame.scratch.spacing());
      derived_above[which] = opaque(next + which * frame.scratch.spacing());
    }
  }

  // Asks the cache for the cells that will be derived when the sweep has come to cell i.
  template <Anisotropy kKind>
  SIMD_INLINE void fetch(ptrdiff_t i) const {
    if constexpr (kDim > 1) i += stride[1];
    if constexpr (kDim > 2) i += stride[2];
    fetch_ahead(t + i);
    fetch_ahead(likely_weight + i);
    if (SIMD_UNLIKELY(kappa_factor != nullptr)) fetch_ahead(kappa_factor + i);
    for (int d = 0; d < kDim && kKind != Anisotropy::none; ++d) fetch_ahead(half_b[d] + i);
  }

  const double *t, *t_before[kDim], *t_after[kDim];  // T, and that of the neighbours on each axis
  const double *q_weight, *kappa_factor, *half_b[kDim];
  const double *likely_weight;  // where the cells ahead will probably be read from
  const double *derived[kSlope + kDim];
  const double *derived_above[kSlope + kDim];  // in the next row or, in 3-D, plane
  ptrdiff_t stride[kDim];
};

struct Sides {
  Vec low, high;
};

// The cells on the two sides of a vector of faces: the high faces, along an axis, of cells i.
template <int kDim, int kAxis>
struct FaceCells {
  SIMD_INLINE FaceCells(const Sources<kDim> &sources, ptrdiff_t i)
      : from(sources), l(i), h(i + (kAxis == 0 ? 1 : sources.stride[kAxis])) {}

  SIMD_INLINE Vec low(int which) const { return load(from.derived[which] + l); }
  SIMD_INLINE Vec high(int which) const {
    return load(kAxis > 0 && kAxis == kDim - 1 ? from.derived_above[which] + l
                                               : from.derived[which] + h);
  }
  SIMD_INLINE Vec mean(Derived which) const { return low(which) + high(which); }
  SIMD_INLINE Vec b(int d) const { return load(from.half_b[d] + l) + load(from.half_b[d] + h); }

  // Half of each cell's q, as it counts on this face.
  SIMD_INLINE Sides saturated_fluxes(const Switches &switches) const {
    const Sides q{low(kSaturatedFlux), high(kSaturatedFlux)};
    if (SIMD_LIKELY(!switches.has(Switches::kDensitySteps))) return q;
    const Sides weight{load(from.q_weight + l), load(from.q_weight + h)};
    const Vec most = splat(kDensityStep) * Min(weight.low, weight.high);
    const Vec denser = Max(weight.low, weight.high);
    if (!any(denser > most)) return q;
    const Vec share = most / denser;
    return {IfThenElse(weight.low > most, q.low * share, q.low),
            IfThenElse(weight.high > most, q.high * share, q.high)};
  }

  // The share of a face's conductivity that the ceiling leaves; above 1 if it does not act.
  template <Anisotropy kKind>
  SIMD_INLINE Vec ceiling_share(const Sample &s, double ceiling) const {
    const Vec weight = Min(load(from.q_weight + l), load(from.q_weight + h));
    return splat(ceiling) * weight /
           (kKind == Anisotropy::general ? Max(s.kappa_par, s.kappa_perp) : s.kappa_par);
  }

  // The drop of T along the face: four times that over one cell.
  SIMD_INLINE Vec centred_drop(int d) const {
    return (load(from.t_before[d] + l) - load(from.t_after[d] + l)) +
           (load(from.t_before[d] + h) - load(from.t_after[d] + h));
  }

  // The same for mc and adaptive, from the two cells' limited slopes.
  SIMD_INLINE Vec limited_drop(int d, const Switches &switches) const {
    const Vec limited = splat(16) * half_mc(low(kSlope + d), high(kSlope + d));
    if (SIMD_LIKELY(!switches.has(Switches::kAdaptive))) return limited;
    return IfThenElse(Min(load(from.t + l), load(from.t + h)) <= splat(switches.limiter_floor),
                      limited, centred_drop(d));
  }

  template <Anisotropy kKind, bool kLimited, bool kAngular>
  SIMD_INLINE Sample sample(const FaceMetric<kDim, kAxis, kAngular> &metric,
                            const Switches &switches) const {
    Sample s;
    for (int d = 0; d < kDim; ++d) {
      const Vec drop = d == kAxis ? load(from.t + l) - load(from.t + h)
                       : kLimited ? limited_drop(d, switches)
                                  : centred_drop(d);
      s.inverse_length[d] = metric.inverse_length(d, l);
      s.minus_gradient[d] = drop * s.inverse_length[d];
      s.b[d] = kKind == Anisotropy::none ? zero() : b(d);
    }
    s.kappa_par = mean(kKappaPar);
    s.kappa_perp = kKind == Anisotropy::general ? mean(kKappaPerp) : zero();
    s.area = metric.area(l);
    return s;
  }

  const Sources<kDim> &from;
  ptrdiff_t l, h;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
