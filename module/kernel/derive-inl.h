// What each cell derives from its temperature: the conductivities, q and the limited slopes.
#if defined(RKLC_DERIVE_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_DERIVE_INL
#undef RKLC_DERIVE_INL
#else
#define RKLC_DERIVE_INL
#endif

#include "kernel/power-inl.h"
#include "kernel/rows-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Each of these covers a row of cells, with its halo.
template <int kDim, class Power, bool kSaturated>
void derive_kappas_and_q(const Frame &frame, int j, int k) {
  const Operator &op = frame.op;
  const double *const temperature = frame.temperature + frame.layout.at(0, j, k);
  double *const par = frame.scratch.derived<kDim>(kKappaPar, j, k);
  double *const perp = frame.scratch.derived<kDim>(kKappaPerp, j, k);
  double *const q = frame.scratch.derived<kDim>(kSaturatedFlux, j, k);
  const Vec low = splat(op.valid.low), high = splat(op.valid.high);
  const Vec half_par = splat(0.5 * op.kappa_par), half_perp = splat(0.5 * op.kappa_perp);
  const Vec half_q = splat(0.5 * op.power_scale);
  const bool general = op.anisotropy == Anisotropy::general;
  const ptrdiff_t last = frame.layout.cells[0];
  Power power(op.power);
  for (ptrdiff_t i = -1; i <= last; i += kLanes) {
    const Vec t = clamp(load(temperature + i), low, high);
    const Vec root = Sqrt(t);
    const Factors of_t = power.of(t, root);
    store(of_t.times(half_par), par + i);
    if (general) store(of_t.times(half_perp), perp + i);
    if constexpr (kSaturated) store(half_q * (t * root), q + i);
  }
}

// The rarer cases: conductivities from arrays, and factors on them.
template <int kDim>
SIMD_NOINLINE void derive_from_arrays(const Frame &frame, int j, int k) {
  const Operator &op = frame.op;
  const ptrdiff_t cell = frame.layout.at(0, j, k), last = frame.layout.cells[0];
  const auto multiply = [&](Derived which, const double *cells) SIMD_LOOP_BODY {
    double *const kappa = frame.scratch.derived<kDim>(which, j, k);
    for (ptrdiff_t i = -1; i <= last; i += kLanes)
      store(load(kappa + i) * load(cells + cell + i), kappa + i);
  };
  if (op.form == KappaForm::arrays) {
    multiply(kKappaPar, op.kappa_par_cells);
    if (op.anisotropy == Anisotropy::general) multiply(kKappaPerp, op.kappa_perp_cells);
  }
  double *const resistance = frame.scratch.derived<kDim>(kResistance, j, k);
  for (ptrdiff_t i = -1; op.kappa_factor != nullptr && i <= last; i += kLanes)
    store(splat(0.5) / load(op.kappa_factor + cell + i), resistance + i);
}

template <int kDim>
SIMD_NOINLINE void derive_slopes(const Frame &frame, int j, int k) {
  const ptrdiff_t cell = frame.layout.at(0, j, k), last = frame.layout.cells[0];
  const Neighbours<kDim> t(frame.layout, frame.temperature, frame.open);
  for (int axis = 0; axis < kDim; ++axis) {
    // No face wants the slope along an axis in that axis's own halo.
    const int index = axis == 0 ? 0 : axis == 1 ? j : k;
    if (index < 0 || index == frame.layout.cells[axis]) continue;
    double *const slope = frame.scratch.derived<kDim>(kSlope + axis, j, k);
    for (ptrdiff_t i = -1; i <= last; i += kLanes) {
      const Vec own = t.own(cell + i);
      store(half_mc(t.along(axis, -1, cell + i) - own, own - t.along(axis, 1, cell + i)),
            slope + i);
    }
  }
}

template <int kDim>
class Derivation {
 public:
  // Unless it is for fluxes, it leaves out q and the slopes.
  Derivation(const Operator &op, bool for_fluxes)
      : powers_(op.form == KappaForm::spitzer ? with<SpitzerPower>(op, for_fluxes)
                : op.form != KappaForm::power ? with<NoPower>(op, for_fluxes)
                : op.power.halves != 0        ? with<HalfIntegerPower>(op, for_fluxes)
                                              : with<AnyPower>(op, for_fluxes)),
        arrays_(op.form == KappaForm::arrays || op.kappa_factor != nullptr),
        slopes_(for_fluxes && op.takes_slopes()) {}

  SIMD_INLINE void of_row(const Frame &frame, int j, int k) const {
    powers_(frame, j, k);
    if (arrays_) derive_from_arrays<kDim>(frame, j, k);
    if (kDim > 1 && slopes_) derive_slopes<kDim>(frame, j, k);
  }

 private:
  using Loop = void (*)(const Frame &, int, int);

  template <class Power>
  static Loop with(const Operator &op, bool for_fluxes) {
    return for_fluxes && op.q_coefficient != 0 ? derive_kappas_and_q<kDim, Power, true>
                                               : derive_kappas_and_q<kDim, Power, false>;
  }

  Loop powers_;
  bool arrays_, slopes_;
};

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
