// What each cell derives from its temperature: the conductivities, q and the limited slopes.
#if defined(RKLC_DERIVE_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_DERIVE_INL
#undef RKLC_DERIVE_INL
#else
#define RKLC_DERIVE_INL
#endif

#include "kernel/flux-inl.h"
#include "kernel/power-inl.h"
#include "kernel/scratch.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Each of these covers the entries from -1 to last of a band that starts with a row.
template <class Power, bool kSaturated>
SIMD_NOINLINE void derive_kappas_and_q(const Frame &frame, Row row, ptrdiff_t last,
                                       const double *weights) {
  const Operator &op = frame.op;
  const double *const temperature = opaque(frame.temperature + row.cell);
  const double *const weight = kSaturated ? opaque(weights + row.cell) : nullptr;
  double *const par = opaque(row.derived + kKappaPar * frame.scratch.spacing());
  double *const perp = opaque(row.derived + kKappaPerp * frame.scratch.spacing());
  double *const q = opaque(row.derived + kSaturatedFlux * frame.scratch.spacing());
  const Vec low = splat(op.valid.low), high = splat(op.valid.high);
  const Vec half_par = splat(0.5 * op.kappa_par), half_perp = splat(0.5 * op.kappa_perp);
  const Vec half_q = splat(0.5 * op.q_coefficient * op.flux_scale);
  const bool general = op.anisotropy == Anisotropy::general;
  Power power(op.power);
  for (ptrdiff_t i = -1; i <= last; i += kLanes) {
    const Vec t = clamp(load(temperature + i), low, high);
    const Vec root = Sqrt(t);
    const Factors of_t = power.of(t, root);
    store(of_t.times(half_par), par + i);
    if (general) store(of_t.times(half_perp), perp + i);
    if constexpr (kSaturated) store(half_q * load(weight + i) * (t * root), q + i);
  }
}

template <class Power>
SIMD_INLINE void derive_with(const Frame &frame, Row row, ptrdiff_t last, const double *weights) {
  weights != nullptr ? derive_kappas_and_q<Power, true>(frame, row, last, weights)
                     : derive_kappas_and_q<Power, false>(frame, row, last, weights);
}

// The rarer cases: conductivities from arrays, factors on them, and cells with no field.
SIMD_NOINLINE inline void adjust_kappas(const Frame &frame, Row row, ptrdiff_t last) {
  const Operator &op = frame.op;
  double *const par = row.derived + kKappaPar * frame.scratch.spacing();
  double *const perp = row.derived + kKappaPerp * frame.scratch.spacing();

  const bool arrays = op.form == KappaForm::arrays;
  for (const double *factor : {arrays ? op.kappa_par_cells : nullptr, op.kappa_factor}) {
    for (ptrdiff_t i = -1; factor != nullptr && i <= last; i += kLanes)
      store(load(par + i) * load(factor + row.cell + i), par + i);
  }
  for (ptrdiff_t i = -1; op.anisotropy == Anisotropy::general && i <= last; i += kLanes) {
    const ptrdiff_t cell = row.cell + i;
    Vec kappa = load(perp + i);
    if (arrays) kappa = kappa * load(op.kappa_perp_cells + cell);
    if (op.kappa_factor != nullptr) kappa = kappa * load(op.kappa_factor + cell);
    const Vec field =
        Or(Or(load(op.half_b[0] + cell), load(op.half_b[1] + cell)), load(op.half_b[2] + cell));
    store(IfThenElse(field == zero(), load(par + i), kappa), perp + i);
  }
}

// The conductivities and, if its weights are given, q.
SIMD_INLINE void derive_row(const Frame &frame, Row row, ptrdiff_t last, const double *weights) {
  const Operator &op = frame.op;
  if (op.form == KappaForm::spitzer) {
    derive_with<SpitzerPower>(frame, row, last, weights);
  } else if (op.form != KappaForm::power) {
    derive_with<NoPower>(frame, row, last, weights);
  } else if (op.power.halves != 0) {
    derive_with<HalfIntegerPower>(frame, row, last, weights);
  } else {
    derive_with<AnyPower>(frame, row, last, weights);
  }
  if (op.form == KappaForm::arrays || op.kappa_factor != nullptr ||
      op.anisotropy == Anisotropy::general)
    adjust_kappas(frame, row, last);
}

SIMD_NOINLINE inline void derive_slopes(const Frame &frame, Row row, ptrdiff_t last, int axis) {
  const double *const t = frame.temperature + row.cell;
  const ptrdiff_t step = frame.layout.stride[axis];
  double *const slope = row.derived + (kSlope + axis) * frame.scratch.spacing();
  for (ptrdiff_t i = -1; i <= last; i += kLanes) {
    store(half_mc(load(t + i - step) - load(t + i), load(t + i) - load(t + i + step)), slope + i);
  }
}

// The spectral radius needs neither q nor the slopes.
template <int kDim, bool kForFluxes>
SIMD_INLINE void derive_band(const Frame &frame, Band band) {
  const Operator &op = frame.op;
  const Row row = Row::at<kDim>(frame, band.j, band.k);
  const ptrdiff_t last = frame.end_of(band);
  derive_row(frame, row, last,
             kForFluxes && op.q_coefficient != 0 ? q_weights_of(op, band) : nullptr);
  if (kForFluxes && op.scheme().limited) {
    // No face wants the slope along an axis in that axis's own halo.
    derive_slopes(frame, row, last, 0);
    if (kDim == 3 && band.k >= 0 && band.k < frame.layout.cells[2])
      derive_slopes(frame, row, last, 2);
    const int j = std::max(band.j, 0);
    band = {j, band.k, std::min(band.j + band.rows, frame.layout.cells[1]) - j};
    if (band.rows > 0) derive_slopes(frame, Row::at<kDim>(frame, j, band.k), frame.end_of(band), 1);
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
