// Riemann solvers. The states are primitive and turned so that component 0 is normal to the face;
// both hold the face's own normal field. Equation numbers are those of Miyoshi & Kusano (2005),
// J. Comput. Phys. 208, 315.
#if defined(MINI_MHD_RIEMANN_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MINI_MHD_RIEMANN_INL_H
#undef MINI_MHD_RIEMANN_INL_H
#else
#define MINI_MHD_RIEMANN_INL_H
#endif

#include "mhd/gas-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mini::HWY_NAMESPACE {

// The ideal MHD flux of a state with this total energy and total pressure (2).
HWY_INLINE Gas physical_flux(const Gas &w, Real energy, Real pressure) {
  const Real u = w[kVelocity], bn = w[kField], mass = w[kDensity] * u;
  Gas flux;
  flux[kDensity] = mass;
  flux[kMomentum] = mass * u + (pressure - bn * bn);
  flux[kEnergy] = (energy + pressure) * u - bn * dot(w, kVelocity, kField);
  flux[kField] = all(0);
  HWY_UNROLL(2) for (int t = 1; t < 3; ++t) {
    flux[kMomentum + t] = mass * w[kVelocity + t] - bn * w[kField + t];
    flux[kField + t] = u * w[kField + t] - bn * w[kVelocity + t];
  }
  return flux;
}

HWY_INLINE Real fastest_speed(const IdealGas &eos, const Gas &l, const Gas &r) {
  const Real dl = l[kDensity], dr = r[kDensity];
  return hn::Sqrt(hn::Max(eos.fast_modulus(l, 0) * dr, eos.fast_modulus(r, 0) * dl) *
                  (all(0.5) / (dl * dr)));
}

// The speeds of the outermost waves and of the contact, and the total pressure between them.
struct Fan {
  Real left, right, contact, pressure;
};

HWY_INLINE Fan wave_fan(const Gas &l, const Gas &r, Real fast) {
  const Real ul = l[kVelocity], ur = r[kVelocity];
  Fan fan;
  fan.left = hn::Min(ul, ur) - fast;  // (67)
  fan.right = hn::Max(ul, ur) + fast;
  const Real ml = l[kDensity] * (fan.left - ul), mr = r[kDensity] * (fan.right - ur);
  const Real pl = total_pressure(l), pr = total_pressure(r), inverse = all(1) / (mr - ml);
  fan.contact = ((mr * ur - ml * ul) + (pl - pr)) * inverse;             // (38)
  fan.pressure = ((mr * pl - ml * pr) + ml * mr * (ur - ul)) * inverse;  // (41)
  return fan;
}

// The two-wave flux (11). It smears contacts, but keeps density and pressure positive.
HWY_INLINE Gas hll_flux(const IdealGas &eos, const Gas &l, const Gas &r, const Fan &fan) {
  const Real sl = hn::Min(fan.left, all(0)), sr = hn::Max(fan.right, all(0));
  const Real el = eos.energy(l), er = eos.energy(r), inverse = all(1) / (sr - sl);
  const Gas fl = physical_flux(l, el, total_pressure(l));
  const Gas fr = physical_flux(r, er, total_pressure(r));
  Gas jump, flux;
  jump[kDensity] = r[kDensity] - l[kDensity];
  jump[kEnergy] = er - el;
  HWY_UNROLL(3) for (int c = 0; c < 3; ++c) {
    jump[kMomentum + c] = r[kDensity] * r[kVelocity + c] - l[kDensity] * l[kVelocity + c];
    jump[kField + c] = r[kField + c] - l[kField + c];
  }
  MINI_EACH_VARIABLE(v) flux[v] = (sr * fl[v] - sl * fr[v] + sl * sr * jump[v]) * inverse;
  return flux;
}

// What a fast wave does to the state ahead of it (43-47).
struct Jump {
  Real compression;  // of the density
  Real root;         // of the new density
  Real slip;         // v_t gains -slip B_n B_t
  Real gain;         // B_t gains gain B_t
};

HWY_INLINE Jump fast_jump(const Gas &w, Real speed, Real contact) {
  const Real bn2 = w[kField] * w[kField];
  const Real relative = speed - w[kVelocity], mass = w[kDensity] * relative;
  const Real denominator = mass * (speed - contact) - bn2;
  Jump jump;
  jump.compression = relative / (speed - contact);
  jump.root = hn::Sqrt(w[kDensity] * jump.compression);
  // Where the fast and the Alfven wave coincide, nothing tangential jumps.
  jump.slip = hn::IfThenElseZero(hn::Abs(denominator) > all(1e-4) * bn2,
                                 (contact - w[kVelocity]) / denominator);
  jump.gain = mass * jump.slip;
  return jump;
}

HWY_INLINE Gas behind(const Gas &w, const Jump &jump, Real contact) {
  Gas star = w;
  star[kDensity] = w[kDensity] * jump.compression;
  star[kVelocity] = contact;
  HWY_UNROLL(2) for (int t = 1; t < 3; ++t) {
    star[kVelocity + t] -= jump.slip * w[kField] * w[kField + t];
    star[kField + t] += jump.gain * w[kField + t];
  }
  return star;
}

// The five-wave flux. Every state of the fan obeys the jump conditions, so (66) is the physical
// flux of the one state that lies on the face.
HWY_INLINE Gas hlld_flux(const IdealGas &eos, const Gas &l, const Gas &r, const Fan &fan,
                         const Jump &jump_l, const Jump &jump_r) {
  const Real bn = l[kField], root_l = jump_l.root, root_r = jump_r.root;
  const Mask from_left = fan.contact >= all(0);
  const Gas outer = choose(from_left, l, r);
  const Real speed = choose(from_left, fan.left, fan.right), u = outer[kVelocity];
  const Real outer_energy = eos.energy(outer), outer_pressure = total_pressure(outer);
  const Real carried = (speed - u) * outer_energy - outer_pressure * u +
                       fan.pressure * fan.contact + bn * dot(outer, kVelocity, kField);
  const Real per_speed = all(1) / (speed - fan.contact);

  const Gas star_l = behind(l, jump_l, fan.contact), star_r = behind(r, jump_r, fan.contact);
  Gas w = choose(from_left, star_l, star_r);
  const Real star_work = dot(w, kVelocity, kField);
  Real energy = (carried - bn * star_work) * per_speed;  // (48)

  // Between the Alfven waves (59-63).
  const Real root = choose(from_left, hn::Neg(root_l), root_r);
  const Mask inner = hn::Abs(fan.contact * root) < hn::Abs(bn);
  if (any(inner)) {
    const Real sign = hn::CopySignToAbs(all(1), bn), inverse = all(1) / (root_l + root_r);
    HWY_UNROLL(2) for (int t = 1; t < 3; ++t) {
      const Real vl = star_l[kVelocity + t], vr = star_r[kVelocity + t];
      const Real bl = star_l[kField + t], br = star_r[kField + t];
      const Real v = (root_l * vl + root_r * vr + sign * (br - bl)) * inverse;
      const Real b = (root_l * br + root_r * bl + sign * root_l * root_r * (vr - vl)) * inverse;
      w[kVelocity + t] = choose(inner, v, w[kVelocity + t]);
      w[kField + t] = choose(inner, b, w[kField + t]);
    }
    energy = choose(inner, energy + sign * root * (star_work - dot(w, kVelocity, kField)), energy);
  }

  Real pressure = fan.pressure;
  const Mask supersonic = hn::Or(fan.left > all(0), fan.right < all(0));
  if (any(supersonic)) {
    w = choose(supersonic, outer, w);
    energy = choose(supersonic, outer_energy, energy);
    pressure = choose(supersonic, outer_pressure, pressure);
  }
  return physical_flux(w, energy, pressure);
}

}  // namespace mini::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
