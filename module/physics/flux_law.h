// The constants of the heat flux, which are the same on all blocks and fixed through a super-step.
#pragma once

#include <cmath>

#include "base/range.h"
#include "physics/power_law.h"
#include "physics/transverse.h"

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

// Gas is rough if a second difference anywhere exceeds this share of T. Smoother gas goes without
// the jump limiter and the summed error, for speed: what the stencils undershoot there is a
// thousandth of T, and is left to the repair.
constexpr double kCurvatureOfJumps = 0.05;

// The bounds on the gradient (see below) multiply the small leak of a scheme at vertices, which
// must not depend on rough gas elsewhere. So there they act only on faces that are rough
// themselves, and in full from this share of T. A shorter ramp would stiffen the flux. The limit on
// the flux has no such ramp, since the scheme would then need a repair in every step.
constexpr double kFullyRough = 0.15;

// The jump limiter (limiters-inl.h) starts to act where the hottest cell of a face's stencil is
// kJumpOnset times the coldest, and acts in full from kFullJump. Resolved extrema lie
// below the onset, and keep second order. A higher onset leaves more to the repair, which is first
// order in time, and so costs stages at a small tolerance.
// An allowance of 1 would just pass a linear T; more passes curved ones too, but stiffens the flux.
constexpr double kJumpOnset = 1.01;
constexpr double kFullJump = 1.03;
constexpr double kJumpAllowance = 1.5;

// Thin gas can carry no more than its own q, however dense the gas that feeds it. So at a face or
// a vertex, a cell's q counts with a density of at most this many times the lowest one there.
// Resolved gas stays below that, and keeps second order.
constexpr double kDensityStep = 1.25;

// Densities that differ by more than this make a jump. With bounds = on, that changes two things.
// A saturated flux at a vertex is shared by all the cells round it. At a jump it is unstable and
// can starve the denser ones, so such faces take the centred flux. And across a jump the limiter
// acts in full, however even T is: the thin cell would follow the slightest wrong flux at once, and
// need a repair in every step.
constexpr double kDensityJump = 10;

// At a vertex that hot and cold cells share, a saturated flux has the hot cells' q, and a sign that
// the least error in their T can turn. The cold cells would follow that. So with bounds = on,
// a face blends its vertices' flux with the centred one, from where coldest / hottest in its
// stencil falls below the first of these, and takes only the centred one below the second.
constexpr double kFrontOnset = 0.25;
constexpr double kFullFront = 0.05;

// Where the mean free path is hundreds of cells, a saturated face and an unsaturated one beside it
// differ as many times in their conductance. The first can then build a gradient along the second
// that stops its flux, so that the same gas has two lasting states, and the least error picks one.
// So the jump limiter also bounds the gradient along such a face: see bounded_change. That fades in
// as the mean free path grows from the first of these numbers of cells to the second,
constexpr double kCollisionlessOnset = 100;
constexpr double kFullyCollisionless = 300;
// and as the classical flux that the stencil's range of T could drive grows between these shares of
// q. Gas that cannot saturate is not touched, however fine the grid.
constexpr double kSaturationOnset = 1;
constexpr double kFullSaturation = 3;

// A field that grazes a steep jump pumps heat along it. Where the limiter stops that, the flux no
// longer answers to the difference across the face, and the layer keeps any slope that the least
// error gives it. So the gradient into such a jump is bounded too, which leaves the face its own
// conduction. That fades in as hottest / coldest grows from the first of these to the second,
constexpr double kSteepOnset = 1.3;
constexpr double kFullySteep = 1.5;
// and as the faces that a field line passes, while it drifts one cell sideways, grow between these.
// At a wider angle no layer lasts, and the bound would only leak more heat across the field.
constexpr double kGrazingOnset = 2.5;
constexpr double kFullyGrazing = 5;
// That bound is this much wider, so that it passes a linear T on a stretched grid and at a wall.
constexpr double kGrazedAllowance = 2;

// Either bound acts in full if the lesser conductivity is below this share of the greater.
constexpr double kFullyAnisotropic = 0.5;

struct FluxLaw {
  Anisotropy anisotropy = Anisotropy::none;
  Transverse transverse = Transverse::centred;
  double limiter_floor = 0;           // for Transverse::adaptive
  double jump_limiter = 0;            // the strength of limit_at_jump, up to 1
  bool has_density_steps = false;     // whether kDensityStep may lower any q
  bool has_density_jumps = false;     // whether any face lies across a kDensityJump
  bool avoids_density_jumps = false;  // see kDensityJump
  bool may_be_collisionless = false;  // whether any face may reach kCollisionlessOnset

  double kappa_par = 0, kappa_perp = 0;
  KappaForm form = KappaForm::constant;
  PowerLaw power{};  // for KappaForm::power

  Range valid{0, kInfinity};  // kappa and q take T clamped to this
  double q_coefficient = 0;   // q = q_coefficient * q_weight * T^1.5; 0 turns saturation off
  double flux_scale = 1;      // a power of two that brings q near 1, so that its cube is in range
  double ceiling = 0;         // the most kappa / q_weight; 0 for no ceiling

  bool limits_jumps() const { return jump_limiter > 0; }
  bool centres_fronts() const {
    return avoids_density_jumps && valid.low < kFrontOnset * valid.high;
  }
  bool may_be_steep() const { return valid.high > kSteepOnset * valid.low; }
  bool bounds_gradients() const { return limits_jumps() && may_be_collisionless; }
  bool limits_vertices() const { return limits_jumps() && scheme().at_vertices; }
  bool is_linear() const {
    return form == KappaForm::constant && q_coefficient == 0 && !limits_jumps() &&
           !scheme().limited;
  }
  // What multiplies the two conductivities at a temperature, unless that is in arrays.
  double power_of(double t) const {
    if (form == KappaForm::power) return std::pow(t, power.exponent);
    return form == KappaForm::spitzer ? t * t * std::sqrt(t) : 1;
  }
  TransverseScheme scheme() const { return properties_of(transverse); }
};

}  // namespace rklc
