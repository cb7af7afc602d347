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
        on_grid_(frame),
        crossed_(frame, row, &Metric::CellTables::crossed),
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

  // The part along the field over its ceiling.
  SIMD_INLINE Vec over_ceiling(const VertexGas<kDim> &gas) const {
    if (SIMD_LIKELY(per_ceiling_ == 0)) return zero();
    const Vec kappa = kGeneral ? Abs(gas.kappa_par - gas.kappa_perp) : gas.kappa_par;
    return kappa * gas.thinness * splat(per_ceiling_) * on_grid_(gas.b);
  }

  // The isotropic conductivity of a face, this many of whose vertices have no field.
  static SIMD_INLINE Vec isotropic_kappa(const Kappas &kappa, Vec nulls) {
    const Vec share = nulls * splat(1 / kVertices);
    return MulAdd(share, kappa.par, (splat(1) - share) * kappa.perp);
  }

  // These turn a sum over a face's vertices, with some weights in all, into one with weights of 1.
  SIMD_INLINE Vec per_weight(Vec weights) const {
    return cells_.insulates ? splat(kVertices) / weights : splat(1);
  }
  SIMD_INLINE Vec reweighted(Vec sum, Vec per_weight) const {
    return kGeneral ? sum * per_weight : sum;
  }

  // The cells round an axis that heat crosses have no vertices between them but the outer ones. So
  // a face that meets such an axis takes its own gradient in full. Its cells are half as far apart
  // as those vertices, for each such axis: this is 2 to the power of their number.
  template <int kAxis>
  SIMD_INLINE Vec axes_met(ptrdiff_t i) const {
    Vec product = splat(1);
    SIMD_UNROLL for (int d = 0; d < kDim - 1; ++d) {
      if (d != kAxis) product = product * crossed_(d, i);
    }
    return product;
  }

  CellsRoundVertices<kDim, kGeneral> cells_;
  RowMetric<kDim, kCurved> per_length_;  // for a sum over the pairs of cells round a vertex
  ForEachAxis<kDim, Lengths> lengths_;
  ForEachAxis<kDim, GasOnFaces> on_faces_;
  OnGrid<kDim> on_grid_;
  RowTable<kDim> crossed_;
  const double *b_[kDim], *thinness_;
  double per_ceiling_;
};

template <int kDim, Generality kKnown>
class VertexFluxes : public VertexRow<kDim, kKnown> {
  using Base = VertexRow<kDim, kKnown>;
  using Base::cells_, Base::kGeneral, Base::kVertices;

 public:
  using Base::kCurved;

  SIMD_INLINE VertexFluxes(const Frame &frame, const Row &row)
      : Base(frame, row),
        gather_(frame, row),
        driven_(frame, row, &Metric::CellTables::driven),
        saturates_(frame.op.q_coefficient != 0),
        limited_(kKnown == Generality::usual || frame.op.limited),
        driven_sides_(Base::kCurved && frame.op.metric->any_side(&MetricSide::driven)) {}

  SIMD_INLINE void move_to(ptrdiff_t i) {
    const VertexCells cells = cells_.at(i);
    const VertexGas<kDim> gas = Base::gas_at(i, cells);
    const VertexFlux at = vertex_flux(gas, saturates_, cells_.has_perp, Base::over_ceiling(gas));
    past_q_ = at.past_q;
    const Vec kappa = at.kappa * splat(1 / kVertices);  // so that a sum over a face is its mean
    typename Gathered::Own own[kDim];
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      const Vec directed = kappa * gas.b[d];
      own[d].of[kFlux] = directed * at.along;
      own[d].of[kOwn] = directed * gas.b[d];
      own[d].of[kSlopes] = gas.slope[d];
      if constexpr (kCurved) own[d].of[kKappa] = kappa;
      if constexpr (kGeneral) {
        own[d].of[kAlong] = at.along;
        own[d].of[kWeight] = splat(1);
        SIMD_UNROLL for (Vec &value : own[d].of) value = value * cells.weight;
      }
    }
    typename Gathered::Shared shared{{cells.t.range.high, cells.t.range.low}};
    if constexpr (!kCurved) shared.of[kSharedKappa] = kappa;
    if constexpr (kGeneral) shared.of[kNulls] = cells_.has_perp ? Base::null_at(i) : zero();
    gather_.take(i, own, shared);
  }

  template <int kAxis>
  SIMD_INLINE FaceValue face(ptrdiff_t i) const {
    const auto &face = gather_.faces[kAxis];
    const auto &[own, shared] = face;
    const auto &lengths = Base::lengths_.template get<kAxis>();
    const Vec low = cells_.t.at(i), high = cells_.t.at(i, 1 << kAxis);
    const Vec slope = (low - high) * lengths.per_distance(i);
    const Vec per_weight = Base::per_weight(own.of[kGeneral ? kWeight : 0]);
    const auto sum = [&](OwnValue which) SIMD_LOOP_BODY {
      return Base::reweighted(face.own.of[which], per_weight);
    };
    const Vec extra_slope = NegMulAdd(splat(1 / kVertices), sum(kSlopes), slope);
    const Vec share =
        IfThenElse(Base::template axes_met<kAxis>(i) > splat(1), splat(1), splat(kOwnGradient));
    Vec flux = flux_from_vertices(sum(kFlux), sum(kOwn), extra_slope,
                                  kCurved ? share : splat(kOwnGradient));
    VectorRange range{shared.of[kColdest], shared.of[kHottest]};
    Vec kappa;  // for the limiter: that of the two cells, but no more than the vertices have
    if constexpr (kGeneral) {
      const auto &gas = Base::on_faces_.template get<kAxis>();
      const Kappas kappas = gas.kappas(i);
      kappa = Max(Min(kappas.par - kappas.perp, sum(kKappa)), zero());
      if (cells_.has_perp) {
        const Vec along = sum(kAlong) * splat(1 / kVertices);
        const Vec isotropic = saturated_isotropic(gas, i, kappas, shared.of[kNulls], along, slope);
        flux = MulAdd(isotropic, slope, flux);
        kappa = kappa + isotropic;
      }
    } else if constexpr (kCurved) {
      kappa = Min(cells_.par.sum(i, kAxis), sum(kKappa));
    } else {
      kappa = Min(cells_.par.sum(i, kAxis), shared.of[kSharedKappa]);
    }
    if (SIMD_UNLIKELY(driven_sides_)) range = past_driven_sides<kDim, kAxis>(driven_, i, range);
    if (SIMD_LIKELY(limited_))
      flux = limited_flux(flux, kappa * lengths.per_shortest(i), low, high, range.low, range.high);
    if (cells_.insulates)
      flux = IfThenElseZero(Base::on_faces_.template get<kAxis>().both_open(i), flux);
    return {lengths.times_area(flux, i), past_q_};
  }

 private:
  // Where no vertex is left out, the faces of all axes can share their sums of kappa.
  enum OwnValue { kFlux, kOwn, kSlopes, kKappa, kAlong, kWeight };
  enum SharedValue { kHottest, kColdest, kSharedKappa, kNulls = kSharedKappa };
  using Gathered = Gather<kDim,
                          kGeneral  ? 6
                          : kCurved ? 4
                                    : 3,
                          kCurved && !kGeneral ? 2 : 3, kCurved>;

  template <class Gas>
  SIMD_INLINE Vec saturated_isotropic(const Gas &gas, ptrdiff_t i, const Kappas &kappas, Vec nulls,
                                      Vec along, Vec slope) const {
    const Vec kappa = Base::isotropic_kappa(kappas, nulls);
    if (!saturates_ || !any(kappa > zero())) return kappa;
    Vec squared = gas.slope(0, i) * gas.slope(0, i);
    SIMD_UNROLL for (int d = 1; d < kDim; ++d) squared =
        MulAdd(gas.slope(d, i), gas.slope(d, i), squared);
    const Vec classical = classical_magnitude(kappas.par, kappa, along, squared);
    return IfThenElseZero(kappa > zero(), kappa * gas.saturation(i, classical, slope, kappa).value);
  }

  Gathered gather_;
  RowTable<kDim> driven_;
  Vec past_q_ = zero();
  bool saturates_, limited_, driven_sides_;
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
    const Vec over_ceiling = Base::over_ceiling(gas);
    if (SIMD_UNLIKELY(Base::per_ceiling_ != 0)) kappa = kappa / Max(over_ceiling, splat(1));
    typename Gathered::Own own[kDim];
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      Vec per_length = gas.b[d] * gas.b[d] * Base::per_length_(d, i);
      if (cells_.insulates)
        per_length =
            IfThenElse(cells.weight < splat(1), Abs(gas.b[d]) * crossing(gas, i), per_length);
      own[d].of[kConductance] = kappa * per_length;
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
    if constexpr (Base::kCurved) value = value * Base::template axes_met<kAxis>(i);
    if constexpr (kGeneral) {
      const auto &gas = Base::on_faces_.template get<kAxis>();
      value = IfThenElseZero(gas.both_open(i), value * Base::per_weight(own.of[kWeight]));
      if (cells_.has_perp) {
        const Kappas kappas = gas.kappas(i);
        const Vec kappa = Base::isotropic_kappa(kappas, shared.of[kNulls]);
        const Vec over = IfThenElseZero(kappa > zero(), gas.over_ceiling(i, kappa));
        value = MulAdd(splat(2) * kappa / Max(over, splat(1)), lengths.per_distance(i), value);
        over_ceiling = Max(over_ceiling, over);
      }
    }
    return {marked_if(over_ceiling > splat(1), lengths.times_area(value, i)), zero()};
  }

 private:
  // A vertex beside an insulator is no such square, and takes Gershgorin's bound.
  SIMD_INLINE Vec crossing(const VertexGas<kDim> &gas, ptrdiff_t i) const {
    Vec sum = zero();
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) sum =
        MulAdd(Abs(gas.b[d]), Base::per_length_(d, i), sum);
    return sum;
  }

  enum OwnValue { kConductance, kWeight };
  enum SharedValue { kOverCeiling, kNulls = 2 };
  using Gathered = Gather<kDim, kGeneral ? 2 : 1, kGeneral ? 3 : 1, Base::kCurved>;

  Gathered gather_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
