// The constants of the heat flux, which are the same on all blocks and fixed through a super-step.
#pragma once

#include <cmath>

#include "base/options.h"
#include "base/range.h"
#include "physics/power_law.h"

namespace rklc {

enum class Anisotropy {
  none,     // no field: kappa_par in all directions
  aligned,  // kappa_perp = 0, and B is nowhere 0
  general
};

// What multiplies FluxLaw's two conductivities in a cell.
enum class KappaForm {
  constant,
  spitzer,  // T^2.5
  power,    // any other power of T
  arrays    // values that were worked out beforehand for each cell
};

// Thin gas can carry no more than its own q, however dense the gas that feeds it. So at a face or
// a vertex, q counts with a density of at most this many times the lowest one there. Resolved gas
// stays below that, and keeps second order.
constexpr double kDensityStep = 1.25;

// The vertices cannot see a chequerboard. So a face adds this share of the difference between its
// own gradient and theirs, which damps that mode before the limiter can feed it.
constexpr double kOwnGradient = 0.005;

struct FluxLaw {
  Anisotropy anisotropy = Anisotropy::none;
  Transverse transverse =
      Transverse::centred;   // centred wherever no face needs a gradient along it
  bool limited = false;      // whether limited_flux() acts
  double limiter_floor = 0;  // for Transverse::adaptive

  double kappa_par = 0, kappa_perp = 0;
  KappaForm form = KappaForm::constant;
  PowerLaw power{};  // for KappaForm::power

  Range valid{0, kInfinity};  // kappa and q take T clamped to this
  double q_coefficient = 0;   // q = q_coefficient * q_weight * T^1.5; 0 turns saturation off
  double ceiling = 0;         // the most kappa / q_weight; 0 for no ceiling

  // Powers of two that bring T^1.5 and q_weight near 1, so that the cube of q is in range.
  double power_scale = 1, weight_scale = 1;

  bool at_vertices() const { return transverse == Transverse::symmetric; }
  bool takes_slopes() const {
    return transverse == Transverse::mc || transverse == Transverse::adaptive;
  }
  // A centred difference that reached into a mirror, or into an insulator, would drive heat along
  // a wall that oblique field lines end on. The paper's schemes do so all the same.
  bool one_sided_at_insulators() const { return limited && transverse == Transverse::centred; }

  // Whether the flux is a linear function of T as long as no limiter acts.
  bool has_constant_coefficients() const {
    return form == KappaForm::constant && q_coefficient == 0;
  }
  // Whether a limiter of either kind can act on the swings of a super-step's inner stages.
  bool clips() const { return limited || takes_slopes(); }

  // What multiplies the two conductivities at a temperature, unless that is in arrays.
  double power_of(double t) const {
    if (form == KappaForm::power) return std::pow(t, power.exponent);
    return form == KappaForm::spitzer ? t * t * std::sqrt(t) : 1;
  }
  void set_valid_range(Range range) {
    valid = range;
    if (form == KappaForm::power) power = PowerLaw(power.exponent, valid.low);
  }
};

}  // namespace rklc
