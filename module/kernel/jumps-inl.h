// Applies the jump limiter of physics/limiters-inl.h to faces.
#if defined(RKLC_JUMPS_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_JUMPS_INL
#undef RKLC_JUMPS_INL
#else
#define RKLC_JUMPS_INL
#endif

#include "kernel/irregular-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The temperatures of a vector of faces' stencils, and how strongly their gradients may be bounded.
struct StencilTemperatures {
  // For a centred stencil among conducting cells.
  template <int kDim, int kAxis>
  static SIMD_INLINE StencilTemperatures of(const Switches &switches,
                                            const FaceCells<kDim, kAxis> &cells) {
    const Sources<kDim> &from = cells.from;
    const Vec low = load(from.t + cells.l), high = load(from.t + cells.h);
    VectorRange range{Min(low, high), Max(low, high)};
    for (int d = 0; d < kDim; ++d) {
      if (d == kAxis) continue;
      for (const ptrdiff_t cell : {cells.l, cells.h}) {
        const Vec before = load(from.t_before[d] + cell), after = load(from.t_after[d] + cell);
        range.merge({Min(before, after), Max(before, after)});
      }
    }
    return {low, high, range.low, range.high, splat(switches.jump_limiter)};
  }

  // For any stencil. That of a scheme at vertices has corners in 3-D.
  template <int kDim, int kAxis>
  static SIMD_INLINE StencilTemperatures of(const Switches &switches,
                                            const FaceCells<kDim, kAxis> &cells,
                                            const Neighbours<kDim> &t, bool at_vertices) {
    const ptrdiff_t l = cells.l, h = cells.h;
    const bool corners = kDim == 3 && at_vertices;
    VectorRange range = corners ? t.touching(l, kAxis) : t.across_faces(l, kAxis);
    range.merge(corners ? t.touching(h, kAxis) : t.across_faces(h, kAxis));
    Vec strength = splat(switches.jump_limiter);
    if (at_vertices) {
      Vec sharpest = zero();
      for (int d = 0; d < kDim; ++d) {
        if (d != kAxis) sharpest = Max(sharpest, Max(t.bend(d, l), t.bend(d, h)));
      }
      strength = strength * rough_share(sharpest, range.low, range.high);
    }
    return {t.own(l), t.own(h), range.low, range.high, strength};
  }

  SIMD_INLINE Mask jump() const { return hottest > splat(kJumpOnset) * coldest; }
  SIMD_INLINE Mask steep() const { return hottest > splat(kSteepOnset) * coldest; }

  Vec low, high, coldest, hottest, strength;
};

// The faces across which the density jumps.
template <int kDim, int kAxis>
SIMD_INLINE Mask abrupt_faces(const Switches &switches, const FaceCells<kDim, kAxis> &cells) {
  if (SIMD_LIKELY(!switches.has(Switches::kDensityJumps))) return within(0);
  const Vec low = load(cells.from.q_weight + cells.l), high = load(cells.from.q_weight + cells.h);
  return Max(low, high) > splat(kDensityJump) * Min(low, high);
}

// The most that a face can carry for each unit of difference within its stencil, if unsaturated.
template <int kDim, int kAxis, Anisotropy kKind>
SIMD_INLINE Vec classical_conductance(const Sample &s) {
  Vec along = Abs(s.b[kAxis]) * s.inverse_length[kAxis];
  for (int d = 0; d < kDim; ++d) {
    if (d != kAxis) along = MulAdd(Abs(s.b[d]), splat(4) * s.inverse_length[d], along);
  }
  if constexpr (kKind == Anisotropy::aligned) return Abs(s.kappa_par * s.b[kAxis]) * along;
  return MulAdd(Abs((s.kappa_par - s.kappa_perp) * s.b[kAxis]), along,
                s.kappa_perp * s.inverse_length[kAxis]);
}

// A quick test, which errs towards yes: whether any of these faces has a collisionless share.
template <int kDim, int kAxis>
SIMD_INLINE bool any_collisionless(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                                   const Sample &s) {
  if (SIMD_LIKELY(!switches.has(Switches::kCollisionless))) return false;
  const auto [low, high] = cells.saturated_fluxes(switches);
  const Vec twice_t = load(cells.from.t + cells.l) + load(cells.from.t + cells.h);
  return any(s.kappa_par * s.inverse_length[kAxis] * twice_t * splat(switches.flux_scale) >
             splat(1.99 * kCollisionlessOnset) * (low + high));
}

// The most share that a bound on the gradient can have.
template <Anisotropy kKind>
SIMD_INLINE Vec bound_strength(const Sample &s, const StencilTemperatures &t) {
  if constexpr (kKind == Anisotropy::aligned) return t.strength;
  return t.strength * anisotropic_share(s.kappa_par, s.kappa_perp);
}

template <Anisotropy kKind, int kDim, int kAxis>
SIMD_INLINE Vec collisionless_share(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                                    const Sample &s, const StencilTemperatures &t) {
  const auto [low, high] = cells.saturated_fluxes(switches);
  const Vec per_degree =
      s.kappa_par * s.inverse_length[kAxis] * splat(switches.flux_scale) / (low + high);
  return bound_strength<kKind>(s, t) *
         collisionless_share(per_degree, t.low, t.high, t.coldest, t.hottest);
}

// How far the field grazes a steep jump that lies across the axis d.
template <Anisotropy kKind, int kAxis>
SIMD_INLINE Vec grazed_share(const Sample &s, const StencilTemperatures &t, int d) {
  const Vec grazing = grazing_share(Abs(s.b[d]) * splat(4) * s.inverse_length[d],
                                    Abs(s.b[kAxis]) * s.inverse_length[kAxis]);
  return IfThenElseZero(t.steep(),
                        bound_strength<kKind>(s, t) * steep_share(t.coldest, t.hottest) * grazing);
}

// The centred flux, with the gradient along the faces moved towards its bound: as far as the gas is
// collisionless, or the field grazes a jump.
template <class Job, Anisotropy kKind, int kDim, int kAxis>
SIMD_INLINE Vec bounded_flux(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                             const Sample &s, const StencilTemperatures &t, Vec collisionless) {
  const Vec most = splat(4) * bounded_change(t.low, t.high, t.coldest, t.hottest);
  Sample bounded;  // a copy of the whole would keep both out of the registers
  for (int d = 0; d < kDim; ++d) {
    bounded.b[d] = s.b[d];
    bounded.minus_gradient[d] =
        d == kAxis ? s.minus_gradient[d]
                   : bounded_gradient(s.minus_gradient[d], most * s.inverse_length[d],
                                      collisionless, grazed_share<kKind, kAxis>(s, t, d));
  }
  bounded.kappa_par = s.kappa_par;
  bounded.kappa_perp = s.kappa_perp;
  bounded.area = s.area;
  return Job::template on_face<kKind>(switches, cells, bounded);
}

// The limited flux, times area. The sample must have the centred gradient.
template <Anisotropy kKind, int kDim, int kAxis>
SIMD_INLINE Vec limited_flux(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                             const Sample &s, const StencilTemperatures &t, Mask abrupt, Vec flux) {
  Vec conductance = classical_conductance<kDim, kAxis, kKind>(s);
  Vec direct = zero();
  if (switches.has(Switches::kSaturated)) {
    const auto [low, high] = cells.saturated_fluxes(switches);
    const Vec q = splat(2) * Max(low, high);
    const Vec magnitude = ClassicalFlux<kDim, kKind>(s).magnitude(s);
    Vec factor = q / MulAdd(magnitude, splat(switches.flux_scale), q);
    if (switches.has(Switches::kCapped))
      factor = Min(factor, cells.template ceiling_share<kKind>(s, switches.ceiling));
    conductance = conductance * factor;
    const Vec kappa = MulAdd(s.kappa_par - s.kappa_perp, s.b[kAxis] * s.b[kAxis], s.kappa_perp);
    direct = kappa * s.inverse_length[kAxis] * direct_share(factor);
  }
  const Vec weight = Min(IfThenElse(abrupt, splat(1), jump_share(t.coldest, t.hottest)),
                         splat(switches.jump_limiter));
  return IfThenElse(Or(t.jump(), abrupt),
                    limit_at_jump(flux, conductance * s.area, direct * s.area, t.low, t.high,
                                  t.coldest, t.hottest, weight),
                    flux);
}

// How far a scheme passes over to the bounded flux. Centred faces do so wholly or not at all, so
// that they come out as in the main loop. A scheme at vertices does so only for a jump that really
// lies along the face: an axis that T does not vary along must change nothing.
template <Anisotropy kKind, int kDim, int kAxis>
SIMD_INLINE Vec passing_share(const Operator &op, const FaceCells<kDim, kAxis> &cells,
                              const Neighbours<kDim> &near, const Sample &s,
                              const StencilTemperatures &t, Vec collisionless) {
  if (op.transverse == Transverse::mc) return collisionless;
  if (!op.scheme().at_vertices) {
    const double floor = op.transverse == Transverse::adaptive ? op.limiter_floor : -kInfinity;
    const Mask bounded = Or(collisionless > zero(), t.steep());
    return IfThenElse(And(bounded, Min(t.low, t.high) > splat(floor)), splat(1), collisionless);
  }
  Vec share = collisionless;
  if (op.centres_fronts()) share = Max(share, front_share(t.coldest, t.hottest));
  if (!any(t.steep())) return share;
  for (int d = 0; d < kDim; ++d) {
    if (d == kAxis) continue;
    const Vec bend = Max(near.bend(d, cells.l), near.bend(d, cells.h));
    share =
        Max(share, grazed_share<kKind, kAxis>(s, t, d) * steep_share(t.hottest, t.hottest + bend));
  }
  return share;
}

// Limits a flux that was made without the limiter. mc needs that only in collisionless gas.
template <class Job, Anisotropy kKind, int kDim, int kAxis>
SIMD_INLINE Vec limited_later(const Frame &frame, const FaceCells<kDim, kAxis> &cells,
                              const Neighbours<kDim> &near, const Sample &s,
                              const StencilTemperatures &t, Mask abrupt, Vec given) {
  const Switches switches(frame);
  const Vec bound = any_collisionless(switches, cells, s)
                        ? collisionless_share<kKind>(switches, cells, s, t)
                        : zero();
  const Vec share = passing_share<kKind>(frame.op, cells, near, s, t, bound);
  Vec flux = given;
  if (const Mask passes = share > zero(); any(passes)) {
    const Vec centred = bounded_flux<Job, kKind>(switches, cells, s, t, bound);
    flux = IfThenElse(passes, MulAdd(share, centred, (splat(1) - share) * flux), flux);
  }
  const Vec limited = limited_flux<kKind>(switches, cells, s, t, abrupt, flux);
  return frame.op.transverse == Transverse::mc ? MulAdd(bound, limited - given, given) : limited;
}

// For a band of faces that were made without the limiter.
template <class Job, int kDim, int kAxis>
SIMD_NOINLINE void limit_jumps(const Frame &frame, Band band) {
  const Operator &op = frame.op;
  const Switches switches(frame);
  const Sources<kDim> sources(frame, band);
  const double *const open = open_from(frame, band);
  const Neighbours<kDim> neighbours(frame.layout, sources.t, open);
  const bool at_vertices = op.scheme().at_vertices;
  double *const faces = frame.scratch.faces<kDim>(kAxis, band.j, band.k);
  for (int r = 0; r < band.rows; ++r) {
    const BandRow row(frame, band, r);
    const GeneralStencil<kDim, kAxis> stencil(frame, sources, band, row);
    for (ptrdiff_t i = row.first_face(kAxis); i < row.end; i += kLanes) {
      const FaceCells<kDim, kAxis> cells(sources, i);
      const auto t = StencilTemperatures::of(switches, cells, neighbours, at_vertices);
      Mask inside = within(static_cast<int>(row.end - i));
      if (open != nullptr)
        inside = And(inside, Min(load(open + cells.l), load(open + cells.h)) != zero());
      const Mask abrupt = abrupt_faces(switches, cells);
      if (!switches.has(Switches::kCollisionless) && !any(And(Or(t.jump(), abrupt), inside)))
        continue;
      const Sample s = stencil.at(cells, false);
      const Vec given = load(faces + i);
      const Vec limited = op.anisotropy == Anisotropy::aligned
                              ? limited_later<Job, Anisotropy::aligned>(frame, cells, neighbours, s,
                                                                        t, abrupt, given)
                              : limited_later<Job, Anisotropy::general>(frame, cells, neighbours, s,
                                                                        t, abrupt, given);
      store(IfThenElse(inside, limited, given), faces + i);
    }
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
