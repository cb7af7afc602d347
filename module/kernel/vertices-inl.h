// The scheme at vertices, for sweep-inl.h: its flux, and a bound on its conductance. The part along
// the field comes from the vertices. An isotropic part is evaluated on the faces, as it is without
// a field. A vertex with no field in any of its cells adds its kappa_par to that part.
#if defined(RKLC_VERTICES_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_VERTICES_INL
#undef RKLC_VERTICES_INL
#else
#define RKLC_VERTICES_INL
#endif

#include "kernel/corners-inl.h"
#include "kernel/faces-inl.h"
#include "kernel/gather-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// What the flux and the conductance have in common.
template <int kDim, Generality kKnown>
class VertexRow {
 public:
  static constexpr bool kCurved = kKnown != Generality::usual;

  SIMD_INLINE void fetch(ptrdiff_t i) const {
    SIMD_UNROLL for (const double *b : b_) fetch_ahead(b + i);
    fetch_ahead(thinness_ + i);
  }

 protected:
  static constexpr bool kGeneral = kKnown == Generality::general;
  static constexpr double kVertices = Rows<kDim>::kCount;  // of a face

  template <int kAxis>
  using Lengths = FaceMetric<kDim, kAxis, kCurved>;
  template <int kAxis>
  using GasOnFaces = FaceGas<kDim, kAxis, kGeneral>;

  SIMD_INLINE VertexRow(const Frame &frame, const Row &row)
      : cells_(frame, row),
        per_length_(GradientTables{*frame.op.metric, -1}, row, 1 / kVertices),
        lengths_(frame, row),
        on_faces_(frame, row),
        thinness_(opaque(frame.op.thinness + row.cell)),
        per_ceiling_(
            frame.op.ceiling == 0 ? 0 : 1 / (frame.op.ceiling * thinness_unit(frame.op, kDim))) {
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) b_[d] = opaque(frame.op.vertex_b[d] + row.cell);
  }

  // 1 at a vertex with no field, and else 0.
  SIMD_INLINE Vec null_at(ptrdiff_t i) const {
    return IfThenElseZero(load(thinness_ + i) < zero(), splat(1));
  }

  SIMD_INLINE VertexGas<kDim> gas_at(ptrdiff_t i, const VertexCells &cells) const {
    VertexGas<kDim> gas;
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      gas.b[d] = load(b_[d] + i);
      gas.slope[d] = cells.t.drop[d] * per_length_(d, i);
      gas.q_drop[d] = cells.q.drop[d];
    }
    gas.kappa_par = cells.kappa_par;
    gas.kappa_perp = cells.kappa_perp;
    gas.q = cells.q.sum;
    gas.thinness = load(thinness_ + i);
    if (cells_.has_perp) {
      gas.kappa_perp = IfThenElse(gas.thinness < zero(), gas.kappa_par, gas.kappa_perp);
      gas.thinness = Abs(gas.thinness);
    }
    return gas;
  }

  // The isotropic conductivity of a face, this many of whose vertices have no field.
  static SIMD_INLINE Vec isotropic_kappa(const Kappas &kappa, Vec nulls) {
    const Vec share = nulls * splat(1 / kVertices);
    return MulAdd(share, kappa.par, (splat(1) - share) * kappa.perp);
  }

  // Turns a sum over a face's vertices, with these weights in all, into one with weights of 1.
  SIMD_INLINE Vec reweighted(Vec sum, Vec weights) const {
    return cells_.insulates ? sum * (splat(kVertices) / weights) : sum;
  }

  CellsRoundVertices<kDim, kGeneral> cells_;
  RowMetric<kDim, kCurved> per_length_;  // for a sum over the pairs of cells round a vertex
  ForEachAxis<kDim, Lengths> lengths_;
  ForEachAxis<kDim, GasOnFaces> on_faces_;
  const double *b_[kDim], *thinness_;
  double per_ceiling_;
};

template <int kDim, Generality kKnown>
class VertexFluxes : public VertexRow<kDim, kKnown> {
  using Base = VertexRow<kDim, kKnown>;
  using Base::cells_, Base::kGeneral, Base::kVertices;

 public:
  SIMD_INLINE VertexFluxes(const Frame &frame, const Row &row)
      : Base(frame, row),
        gather_(frame, row),
        driven_(frame, row, &Metric::CellTables::driven),
        saturates_(kKnown == Generality::usual || frame.op.q_coefficient != 0),
        limited_(kKnown == Generality::usual || (kDim > 1 && frame.op.limited)) {}

  SIMD_INLINE void move_to(ptrdiff_t i) {
    const VertexCells cells = cells_.at(i);
    const VertexGas<kDim> gas = Base::gas_at(i, cells);
    const VertexFlux<kDim> at =
        vertex_flux(gas, saturates_, cells_.has_perp, splat(Base::per_ceiling_));
    past_q_ = at.past_q;
    typename Gathered::Own own[kDim];
    if constexpr (kGeneral) {
      SIMD_UNROLL for (int d = 0; d < kDim; ++d)
        own[d] = {{at.flux[d] * cells.weight, at.own[d] * cells.weight, gas.slope[d] * cells.weight,
                   cells.weight}};
      gather_.take(i, own,
                   {{cells.t.range.high, cells.t.range.low, at.kappa, at.along,
                     cells_.has_perp ? Base::null_at(i) : zero()}});
    } else {
      SIMD_UNROLL for (int d = 0; d < kDim; ++d) own[d] = {{at.flux[d], at.own[d], gas.slope[d]}};
      gather_.take(i, own, {{cells.t.range.high, cells.t.range.low, at.kappa}});
    }
  }

  // It works with sums over the vertices, and takes their mean last.
  template <int kAxis>
  SIMD_INLINE FaceValue face(ptrdiff_t i) const {
    const auto &[own, shared] = gather_.faces[kAxis];
    const auto &lengths = Base::lengths_.template get<kAxis>();
    const Vec low = cells_.t.at(i), high = cells_.t.at(i, 1 << kAxis);
    const Vec slope = (low - high) * lengths.per_distance(i);
    const Vec their_slopes = Base::reweighted(own.of[kSlopes], own.of[kGeneral ? kWeight : 0]);
    Vec flux = flux_from_vertices(own.of[kFlux], own.of[kOwn],
                                  NegMulAdd(splat(1 / kVertices), their_slopes, slope));
    VectorRange range{shared.of[kColdest], shared.of[kHottest]};
    Vec kappa;  // for the limiter: that of the two cells, but no more than the vertices have
    if constexpr (kGeneral) {
      const auto &gas = Base::on_faces_.template get<kAxis>();
      const Kappas kappas = gas.kappas(i);
      flux = Base::reweighted(flux, own.of[kWeight]);
      kappa = Max(Min((kappas.par - kappas.perp) * splat(kVertices), shared.of[kKappa]), zero());
      if (cells_.has_perp) {
        const Vec isotropic = splat(kVertices) * saturated_isotropic(gas, i, kappas, shared, slope);
        flux = MulAdd(isotropic, slope, flux);
        kappa = kappa + isotropic;
      }
      range = past_driven_sides<kDim, kAxis>(driven_, i, range);
    } else {
      kappa = Min(cells_.par.sum(i, kAxis) * splat(kVertices), shared.of[kKappa]);
    }
    if (SIMD_LIKELY(limited_))
      flux = limited_flux(flux, kappa * lengths.per_shortest(i), low, high, range.low, range.high);
    if (cells_.insulates)
      flux = IfThenElseZero(Base::on_faces_.template get<kAxis>().both_open(i), flux);
    return {lengths.times_area(flux * splat(1 / kVertices), i), past_q_};
  }

 private:
  enum OwnValue { kFlux, kOwn, kSlopes, kWeight };
  enum SharedValue { kHottest, kColdest, kKappa, kAlong, kNulls };
  using Gathered = Gather<kDim, kGeneral ? 4 : 3, kGeneral ? 5 : 3, Base::kCurved>;

  template <class Gas>
  SIMD_INLINE Vec saturated_isotropic(const Gas &gas, ptrdiff_t i, const Kappas &kappas,
                                      const typename Gathered::Shared &shared, Vec slope) const {
    const Vec kappa = Base::isotropic_kappa(kappas, shared.of[kNulls]);
    if (!saturates_ || !any(kappa > zero())) return kappa;
    Vec squared = gas.slope(0, i) * gas.slope(0, i);
    SIMD_UNROLL for (int d = 1; d < kDim; ++d) squared = MulAdd(gas.slope(d, i), gas.slope(d, i), squared);
    const Vec along = shared.of[kAlong] * splat(1 / kVertices);
    const Vec classical = classical_magnitude(kappas.par, kappa, along, squared);
    return IfThenElseZero(
        kappa > zero(), kappa * gas.saturation(i, classical, slope, Max(kappas.par, kappa)).value);
  }

  Gathered gather_;
  RowTable<kDim> driven_;
  Vec past_q_ = zero();
  bool saturates_, limited_;
};

// The operator is a sum of squares over the vertices, and Cauchy's inequality bounds each square.
template <int kDim, Generality kKnown>
class VertexConductances : public VertexRow<kDim, kKnown> {
  using Base = VertexRow<kDim, kKnown>;
  using Base::cells_, Base::kGeneral, Base::kVertices;

 public:
  SIMD_INLINE VertexConductances(const Frame &frame, const Row &row)
      : Base(frame, row), gather_(frame, row) {}

  SIMD_INLINE void move_to(ptrdiff_t i) {
    const VertexCells cells = cells_.at(i);
    const VertexGas<kDim> gas = Base::gas_at(i, cells);
    Vec kappa = splat(2) * (kGeneral ? Max(gas.kappa_par - gas.kappa_perp, zero()) * cells.weight
                                     : gas.kappa_par);
    Vec over_ceiling = zero();
    if (SIMD_UNLIKELY(Base::per_ceiling_ != 0)) {
      over_ceiling = Max(gas.kappa_par, gas.kappa_perp) * gas.thinness * splat(Base::per_ceiling_);
      kappa = kappa / Max(over_ceiling, splat(1));
    }
    typename Gathered::Own own[kDim];
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      own[d].of[kConductance] = kappa * (gas.b[d] * gas.b[d]) * Base::per_length_(d, i);
      if constexpr (kGeneral) own[d].of[kWeight] = cells.weight;
    }
    if constexpr (kGeneral) {
      gather_.take(i, own, {{over_ceiling, zero(), cells_.has_perp ? Base::null_at(i) : zero()}});
    } else {
      gather_.take(i, own, {{over_ceiling}});
    }
  }

  template <int kAxis>
  SIMD_INLINE FaceValue face(ptrdiff_t i) const {
    const auto &[own, shared] = gather_.faces[kAxis];
    const auto &lengths = Base::lengths_.template get<kAxis>();
    Vec value = own.of[kConductance], over_ceiling = shared.of[kOverCeiling];
    if constexpr (kGeneral) {
      const auto &gas = Base::on_faces_.template get<kAxis>();
      value = IfThenElseZero(gas.both_open(i), Base::reweighted(value, own.of[kWeight]));
      if (cells_.has_perp) {
        const Kappas kappas = gas.kappas(i);
        const Vec kappa = Base::isotropic_kappa(kappas, shared.of[kNulls]);
        const Vec over =
            IfThenElseZero(kappa > zero(), gas.over_ceiling(i, Max(kappas.par, kappa)));
        value = MulAdd(splat(2) * kappa / Max(over, splat(1)), lengths.per_distance(i), value);
        over_ceiling = Max(over_ceiling, over);
      }
    }
    return {marked_if(over_ceiling > splat(1), lengths.times_area(value, i)), zero()};
  }

 private:
  enum OwnValue { kConductance, kWeight };
  enum SharedValue { kOverCeiling, kNulls = 2 };
  using Gathered = Gather<kDim, kGeneral ? 2 : 1, kGeneral ? 3 : 1, Base::kCurved>;

  Gathered gather_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
