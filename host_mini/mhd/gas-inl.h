// Vectors of cells, compiled once for each instruction set. Lanes never mix and no multiply-add is
// fused, so a cell gets the same bits in any lane and on any instruction set.
#if defined(MINI_MHD_GAS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MINI_MHD_GAS_INL_H
#undef MINI_MHD_GAS_INL_H
#else
#define MINI_MHD_GAS_INL_H
#endif

#include <hwy/highway.h>

#include <cstddef>

#include "mhd/fields.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Real = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Real all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Real load(const double *from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Real value, double *to) { hn::StoreU(value, Tag(), to); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }
HWY_INLINE Real choose(Mask mask, Real yes, Real no) { return hn::IfThenElse(mask, yes, no); }

// Calls visit(lane) for each lane below count that is set.
template <class Visit>
HWY_INLINE void for_each_lane(Mask mask, int count, Visit visit) {
  if (HWY_LIKELY(!any(mask))) return;
  double set[kLanes];
  store(hn::IfThenElseZero(mask, all(1)), set);
  for (int lane = 0; lane < kLanes && lane < count; ++lane) {
    if (set[lane] != 0) visit(lane);
  }
}

// The variables of a cell, conserved or primitive, or their fluxes.
struct Gas {
  HWY_INLINE Real &operator[](int variable) { return values[variable]; }
  HWY_INLINE const Real &operator[](int variable) const { return values[variable]; }
  Real values[kVariables];
};

// Unrolled, so that a Gas lives in registers.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that it declares
#define MINI_EACH_VARIABLE(v) HWY_UNROLL(8) for (int v = 0; (v) < kVariables; ++(v))

HWY_INLINE Gas load(const Fields &fields, std::ptrdiff_t index) {
  Gas gas;
  MINI_EACH_VARIABLE(v) gas[v] = load(fields.cell[v] + index);
  return gas;
}

HWY_INLINE Gas choose(Mask mask, const Gas &yes, const Gas &no) {
  Gas gas;
  MINI_EACH_VARIABLE(v) gas[v] = choose(mask, yes[v], no[v]);
  return gas;
}

// The scalar product of the vectors that start at two variables.
HWY_INLINE Real dot(const Gas &gas, int a, int b) {
  return gas[a] * gas[b] + (gas[a + 1] * gas[b + 1] + gas[a + 2] * gas[b + 2]);
}

HWY_INLINE Real total_pressure(const Gas &w) {
  return w[kPressure] + all(0.5) * dot(w, kField, kField);
}

struct IdealGas {
  explicit IdealGas(double index) : gamma(index), energy_per_pressure(1 / (index - 1)) {}

  HWY_INLINE Gas primitive(const Gas &u) const {
    Gas w = u;
    const Real volume = all(1) / u[kDensity];
    HWY_UNROLL(3) for (int c = 0; c < 3; ++c) w[kVelocity + c] = u[kMomentum + c] * volume;
    const Real other = dot(u, kMomentum, kMomentum) * volume + dot(u, kField, kField);
    w[kPressure] = all(gamma - 1) * (u[kEnergy] - all(0.5) * other);
    return w;
  }

  HWY_INLINE Real energy(const Gas &w) const {
    return all(energy_per_pressure) * w[kPressure] +
           all(0.5) * (w[kDensity] * dot(w, kVelocity, kVelocity) + dot(w, kField, kField));
  }

  // 2 rho c_f^2 = gamma p + B^2 + sqrt((gamma p - B^2)^2 + 4 gamma p B_t^2), along an axis.
  HWY_INLINE Real fast_modulus(const Gas &w, int axis) const {
    const Real normal = w[kField + axis];
    const Real b1 = w[kField + (axis + 1) % 3], b2 = w[kField + (axis + 2) % 3];
    const Real sound = all(gamma) * w[kPressure], across = b1 * b1 + b2 * b2;
    const Real field = normal * normal + across, excess = sound - field;
    return sound + field + hn::Sqrt(excess * excess + all(4) * sound * across);
  }

  double gamma;
  double energy_per_pressure;
};

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
