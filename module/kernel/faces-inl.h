// Fluxes that are evaluated on the faces themselves: those without a field, those of the schemes
// centred, mc and adaptive, and the isotropic part of the scheme at vertices.
#if defined(RKLC_FACES_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_FACES_INL
#undef RKLC_FACES_INL
#else
#define RKLC_FACES_INL
#endif

#include "kernel/rows-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

struct Kappas {
  Vec par, perp;
};

// The gas on a row of high faces. Unless it is kGeneral, it has no kappa_perp, no factor on kappa
// and no insulators.
template <int kDim, int kAxis, bool kGeneral>
class FaceGas {
 public:
  SIMD_INLINE FaceGas(const Frame &frame, const Row &row)
      : t(frame.layout, frame.temperature + row.cell,
          kGeneral && frame.open != nullptr ? frame.open + row.cell : nullptr),
        metric(frame, row),
        per_length(GradientTables{*frame.op.metric, kAxis}, row),
        step(kAxis == 0 ? 1 : frame.layout.stride[kAxis]),
        low_share(frame, row, &Metric::CellTables::low_share),
        par_(frame, row, kKappaPar),
        perp_(frame, row, kKappaPerp),
        resistance_(frame, row, kResistance),
        q_(frame, row, kSaturatedFlux),
        weight_(frame, row, frame.op.q_weight),
        weight_scale_(frame.op.weight_scale),
        flux_scale_(frame.op.power_scale * weight_scale_ / frame.op.q_coefficient),
        ceiling_(frame.op.ceiling),
        has_perp_(kGeneral && frame.op.anisotropy == Anisotropy::general),
        has_factor_(kGeneral && frame.op.kappa_factor != nullptr),
        one_sided_(frame.op.one_sided_at_insulators()) {}

  // Factors on kappa combine as resistances. The rest is a plain mean, or cold gas would stop a
  // front. No heat crosses the face of an insulating cell.
  SIMD_INLINE Kappas kappas(ptrdiff_t i) const {
    Kappas mean{par_.sum(i, kAxis), has_perp_ ? perp_.sum(i, kAxis) : zero()};
    if (has_factor_) {
      const Vec factor = splat(1) / resistance_.sum(i, kAxis);
      mean = {mean.par * factor, mean.perp * factor};
    }
    const Mask open = both_open(i);
    return t.insulates() ? Kappas{IfThenElseZero(open, mean.par), IfThenElseZero(open, mean.perp)}
                         : mean;
  }
  SIMD_INLINE Mask both_open(ptrdiff_t i) const {
    return And(t.counted(i, kLanes), t.counted(i + step, kLanes));
  }

  // Minus the gradient of T; along the face it is the centred one.
  SIMD_INLINE Vec slope(int d, ptrdiff_t i) const {
    const ptrdiff_t h = i + step;
    if (d == kAxis) return (t.own(i) - t.own(h)) * per_length(d, i);
    const Vec centred =
        ((t.along(d, -1, i) - t.along(d, 1, i)) + (t.along(d, -1, h) - t.along(d, 1, h))) *
        per_length(d, i);
    if (!t.insulates() || !one_sided_) return centred;
    const Vec below = low_share(d, i);
    const Vec lost = (t.closed(d, -1, i) + t.closed(d, -1, h)) * below +
                     (t.closed(d, 1, i) + t.closed(d, 1, h)) * (splat(1) - below);
    return centred / at_least_tiny(splat(1) - splat(0.5) * lost);
  }

  // A conductivity over its ceiling.
  SIMD_INLINE Vec over_ceiling(ptrdiff_t i, Vec kappa) const {
    if (SIMD_LIKELY(ceiling_ == 0)) return zero();
    const Weights weight = weights(i);
    return kappa / (splat(ceiling_) * Min(weight.low, weight.high));
  }

  // F / F_class, for heat that flows as the sign of `direction` says.
  SIMD_INLINE FaceValue saturation(ptrdiff_t i, Vec classical, Vec direction, Vec kappa) const {
    const Weights weight = weights(i);
    const Vec low = q_.at(i) * (weight.low * splat(weight_scale_));
    const Vec high = q_.at(i, 1 << kAxis) * (weight.high * splat(weight_scale_));
    const Vec scaled = classical * splat(flux_scale_);
    const Vec excess = Xor(low - high, And(direction, sign_bit()));
    return {saturated_share(scaled, low + high, excess, over_ceiling(i, kappa)),
            scaled - (low + high)};
  }

  SIMD_INLINE void fetch(ptrdiff_t i) const { weight_.fetch(i); }

  Neighbours<kDim> t;
  FaceMetric<kDim, kAxis, true> metric;
  RowMetric<kDim, true> per_length;
  ptrdiff_t step;  // from a face's low cell to its high one
  RowTable<kDim> low_share;

 private:
  struct Weights {
    Vec low, high;
  };

  // The densities that the two cells' q count with.
  SIMD_INLINE Weights weights(ptrdiff_t i) const {
    const Vec low = weight_.at(i), high = weight_.at(i, 1 << kAxis);
    const Vec most = splat(kDensityStep) * Min(low, high);
    return {Min(low, most), Min(high, most)};
  }

  Rows<kDim> par_, perp_, resistance_, q_, weight_;
  double weight_scale_, flux_scale_, ceiling_;
  bool has_perp_, has_factor_, one_sided_;
};

// The whole flux through a row of high faces, or a bound on their conductance.
template <int kDim, int kAxis, Anisotropy kKind, bool kGeneral>
class Faces {
 public:
  SIMD_INLINE Faces(const Frame &frame, const Row &row)
      : gas_(frame, row),
        slopes_{{frame, row, kSlope},
                {frame, row, kSlope + std::min(1, kDim - 1)},
                {frame, row, kSlope + kDim - 1}},
        half_b_{{frame, row, frame.op.half_b[0]},
                {frame, row, frame.op.half_b[1]},
                {frame, row, frame.op.half_b[2]}},
        driven_(frame, row, &Metric::CellTables::driven),
        on_grid_(frame),
        floor_(frame.op.transverse == Transverse::mc ? kInfinity : frame.op.limiter_floor),
        saturates_(frame.op.q_coefficient != 0),
        limited_(frame.op.limited),
        takes_slopes_(frame.op.takes_slopes()),
        has_nulls_(kGeneral && frame.op.anisotropy == Anisotropy::general) {}

  SIMD_INLINE FaceValue flux(ptrdiff_t i) const {
    const Site at = site(i);
    const Mask monotone = takes_mc(i);
    Vec slope[kDim];
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      slope[d] = gas_.slope(d, i);
      if (kMagnetised && d != kAxis && takes_slopes_) {
        const Vec mc = half_mc(slopes_[d].at(i), slopes_[d].at(i, 1 << kAxis));
        slope[d] = IfThenElse(monotone, splat(16) * mc * gas_.per_length(d, i), slope[d]);
      }
    }
    const Vec along = dot(at.b, slope), aligned = (at.kappa.par - at.kappa.perp) * along;
    Vec flux = kMagnetised ? aligned * at.b[kAxis] : at.kappa.par * slope[kAxis];
    if (kMagnetised && kGeneral) flux = MulAdd(at.kappa.perp, slope[kAxis], flux);
    Vec kappa = at.highest();
    Vec past_q = zero();
    if (saturates_) {
      const Vec classical =
          !kMagnetised ? at.kappa.par * (kDim == 1 ? Abs(slope[0]) : Sqrt(dot(slope, slope)))
          : has_nulls_ ? classical_magnitude(at.kappa.par, at.kappa.perp, along, dot(slope, slope))
                       : Abs(aligned);
      const FaceValue share = gas_.saturation(i, classical, flux, on_grid(at));
      flux = flux * share.value;
      kappa = kappa * share.value;
      past_q = share.past_q;
    }
    if (kMagnetised && kDim > 1 && limited_)
      flux = IfThenElse(monotone, flux, limit(i, flux, kappa));
    return {gas_.metric.times_area(flux, i), past_q};
  }

  // The face's share of Gershgorin's row sum. With a centred difference along the face, two of its
  // four cells cancel against the next face's. mc may put all the weight on the other two.
  SIMD_INLINE FaceValue conductance(ptrdiff_t i) const {
    const Site at = site(i);
    const Vec normal = splat(2) * gas_.per_length(kAxis, i);
    Vec value = at.kappa.par * normal;
    if constexpr (kMagnetised) {
      Vec cross = zero();
      SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
        if (d != kAxis) cross = MulAdd(Abs(at.b[d]), gas_.per_length(d, i), cross);
      }
      const Vec b = Abs(at.b[kAxis]);
      const Vec aligned = b * MulAdd(b, normal, cross * splat(takes_slopes_ ? 4 : 2));
      value = MulAdd(at.kappa.perp, normal, Max(at.kappa.par - at.kappa.perp, zero()) * aligned);
    }
    const Vec over = gas_.over_ceiling(i, on_grid(at));
    const Mask capped = over > splat(1);
    if (SIMD_UNLIKELY(any(capped))) value = marked_if(capped, value / Max(over, splat(1)));
    return {gas_.metric.times_area(value, i), zero()};
  }

  SIMD_INLINE void fetch(ptrdiff_t i) const {
    gas_.fetch(i);
    SIMD_UNROLL for (int d = 0; d < (kMagnetised ? kDim : 0); ++d) half_b_[d].fetch(i);
  }

 private:
  static constexpr bool kMagnetised = kKind != Anisotropy::none;

  struct Site {
    SIMD_INLINE Vec highest() const {
      return kMagnetised && kGeneral ? Max(kappa.par, kappa.perp) : kappa.par;
    }

    Kappas kappa;
    Vec b[kDim];
  };

  // The highest conductivity in any direction within the grid.
  SIMD_INLINE Vec on_grid(const Site &at) const {
    if constexpr (!kMagnetised) return at.kappa.par;
    return MulAdd(Max(at.kappa.par - at.kappa.perp, zero()), on_grid_(at.b), at.kappa.perp);
  }

  // A cell with no field takes the direction of the other. If neither has one, the face conducts
  // in all directions.
  SIMD_INLINE Site site(ptrdiff_t i) const {
    Site at{gas_.kappas(i), {}};
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) at.b[d] =
        kMagnetised ? half_b_[d].sum(i, kAxis) : zero();
    if (!has_nulls_) return at;
    const auto is_null = [&](int corner) SIMD_LOOP_BODY {
      return Abs(half_b_[0].at(i, corner)) + Abs(half_b_[1].at(i, corner)) +
                 Abs(half_b_[2].at(i, corner)) ==
             zero();
    };
    const Mask low = is_null(0), high = is_null(1 << kAxis);
    SIMD_UNROLL for (Vec &b : at.b) b = IfThenElse(Or(low, high), b + b, b);
    at.kappa.perp = IfThenElse(And(low, high), at.kappa.par, at.kappa.perp);
    return at;
  }

  // The faces whose gradient mc limits. It would take the repeated edge cell of a one-sided
  // boundary for an extremum, so the faces that meet one stay centred.
  SIMD_INLINE Mask takes_mc(ptrdiff_t i) const {
    if (!kMagnetised || !takes_slopes_) return within(0);
    Mask takes = Min(gas_.t.own(i), gas_.t.own(i + gas_.step)) <= splat(floor_);
    SIMD_UNROLL for (int d = 0; d < (kGeneral ? kDim : 0); ++d) {
      const Vec below = gas_.low_share(d, i);
      if (d != kAxis) takes = And(takes, And(below > zero(), below < splat(1)));
    }
    return takes;
  }

  SIMD_INLINE Vec limit(ptrdiff_t i, Vec flux, Vec kappa) const {
    const ptrdiff_t h = i + gas_.step;
    VectorRange range = gas_.t.across_faces(i, kAxis);
    range.merge(gas_.t.across_faces(h, kAxis));
    range = past_driven_sides<kDim, kAxis>(driven_, i, range);
    return limited_flux(flux, kappa * gas_.metric.per_shortest(i), gas_.t.own(i), gas_.t.own(h),
                        range.low, range.high);
  }

  FaceGas<kDim, kAxis, kGeneral> gas_;
  Rows<kDim> slopes_[3], half_b_[3];
  RowTable<kDim> driven_;
  OnGrid<kDim> on_grid_;
  double floor_;  // mc acts beside cells at or below this T
  bool saturates_, limited_, takes_slopes_, has_nulls_;
};

// A scheme for sweep-inl.h.
template <int kDim, Anisotropy kKind, bool kGeneral, bool kFluxes>
class FaceScheme {
 public:
  static constexpr bool kCurved = true;

  SIMD_INLINE FaceScheme(const Frame &frame, const Row &row) : faces_(frame, row) {}

  SIMD_INLINE void move_to(ptrdiff_t /*i*/) const {}

  template <int kAxis>
  SIMD_INLINE FaceValue face(ptrdiff_t i) const {
    const auto &faces = faces_.template get<kAxis>();
    return kFluxes ? faces.flux(i) : faces.conductance(i);
  }

  SIMD_INLINE void fetch(ptrdiff_t i) const { faces_.x.fetch(i); }

 private:
  template <int kAxis>
  using Along = Faces<kDim, kAxis, kKind, kGeneral>;

  ForEachAxis<kDim, Along> faces_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
