// The limiters, each defined once for numbers and for vectors of them. This file has no guard and
// no namespace: it is included where Vec, splat, Min, Max and RKLC_LIMITER, the functions'
// attributes, have been given a meaning.

// The monotonised-central limiter (Sharma & Hammett 2007), halved: minmod(a, b, (a + b) / 4).
RKLC_LIMITER Vec half_mc(Vec a, Vec b) {
  const Vec quarter = (a + b) * splat(0.25);
  return Max(Min(Min(a, b), quarter), Min(Max(Max(a, b), quarter), splat(0)));
}

// 0 up to the onset, 1 past `full`, and linear between them.
RKLC_LIMITER Vec ramp(Vec x, double onset, double full) {
  return Min(Max((x - splat(onset)) * splat(1 / (full - onset)), splat(0)), splat(1));
}

// A stage may pass through T <= 0, and a field may have no part along an axis. Either counts as the
// least positive number.
RKLC_LIMITER Vec quotient(Vec over, Vec under) {
  return over / Max(under, splat(std::numeric_limits<double>::min()));
}

// The jump limiter. Along an oblique field the centred and symmetric fluxes draw heat from the cold
// side of a jump in proportion to the jump, which can be many times what that gas holds. So a face
// may carry no more than its conductance times the lesser of two differences: by which the giving
// cell is above the coldest cell of the face's stencil, and by which the receiving cell is below
// the hottest. A local minimum then loses no heat, and a local maximum gains none. A linear T meets
// the limit as it is. The flux is moved the share `weight` of the way to the limit.
//
// A part of the conductance, `direct`, counts with the difference across the face itself instead.
RKLC_LIMITER Vec limit_at_jump(Vec flux, Vec conductance, Vec direct, Vec low, Vec high,
                               Vec coldest, Vec hottest, Vec weight) {
  const Vec allowed = (conductance - direct) * splat(kJumpAllowance);
  const Vec own = direct * (low - high);
  const Vec upwards = Max(own + allowed * Min(low - coldest, hottest - high), splat(0));
  const Vec downwards = Min(own + allowed * Max(coldest - high, low - hottest), splat(0));
  return flux + weight * (Min(Max(flux, downwards), upwards) - flux);
}

// How far a stencil counts as lying at a jump, from 0 to 1; see kJumpOnset.
RKLC_LIMITER Vec jump_share(Vec coldest, Vec hottest) {
  return ramp(quotient(hottest, coldest), kJumpOnset, kFullJump);
}

// What multiplies a face's own classical conductance to give `direct`, if saturation leaves this
// share of the flux. Without it a strongly saturated jump pumps heat along itself against the
// gradient, and that gradient saturates the faces which feed it: an instability. It leaks more heat
// across the field, so it fades out with the saturation.
RKLC_LIMITER Vec direct_share(Vec left) {
  const Vec taken = splat(1) - left;
  return left * (taken * taken);
}

// How far a stencil counts as lying at a front, from 0 to 1; see kFrontOnset.
RKLC_LIMITER Vec front_share(Vec coldest, Vec hottest) {
  return ramp(quotient(coldest, hottest), kFrontOnset, kFullFront);
}

// How far a stencil counts as rough, from 0 to 1; see kFullyRough. `sharpest` is the largest second
// difference of the face's two cells along the face. It is set against the hottest T: against the
// coldest, a bound would let go abruptly as a cold cell heats. A front always counts.
RKLC_LIMITER Vec rough_share(Vec sharpest, Vec coldest, Vec hottest) {
  return Max(ramp(quotient(sharpest, hottest), kCurvatureOfJumps, kFullyRough),
             front_share(coldest, hottest));
}

// How far a face counts as collisionless, from 0 to 1; see kCollisionlessOnset. `per_degree` is
// kappa / (q dx), so that its product with T is the mean free path in cells.
RKLC_LIMITER Vec collisionless_share(Vec per_degree, Vec low, Vec high, Vec coldest, Vec hottest) {
  return ramp(per_degree * (low + high), 2 * kCollisionlessOnset, 2 * kFullyCollisionless) *
         ramp(per_degree * (hottest - coldest), kSaturationOnset, kFullSaturation);
}

// How far a stencil counts as lying at a steep jump, from 0 to 1; see kSteepOnset.
RKLC_LIMITER Vec steep_share(Vec coldest, Vec hottest) {
  return ramp(quotient(hottest, coldest), kSteepOnset, kFullySteep);
}

// How far a field line grazes a row of cells, from 0 to 1; see kGrazingOnset. In some length it
// crosses `sideways` cells along a face, and `onwards` cells through it.
RKLC_LIMITER Vec grazing_share(Vec sideways, Vec onwards) {
  return ramp(quotient(onwards, sideways), kGrazingOnset, kFullyGrazing);
}

// How far conduction counts as anisotropic, from 0 to 1. Isotropic gas has no use for a bound on
// the gradient, and must conduct as it does without a field.
RKLC_LIMITER Vec anisotropic_share(Vec kappa_par, Vec kappa_perp) {
  return ramp(quotient(Min(kappa_par, kappa_perp), Max(kappa_par, kappa_perp)), 1,
              kFullyAnisotropic);
}

// The most that T counts as changing over one cell along a face whose gradient is bounded. A linear
// T meets it as it is. It is 0 if either cell is the hottest or the coldest of the stencil, whose
// heat then crosses the face by their own difference.
RKLC_LIMITER Vec bounded_change(Vec low, Vec high, Vec coldest, Vec hottest) {
  return splat(kJumpAllowance) * Min(Min(low, high) - coldest, hottest - Max(low, high));
}

// Moves a value this share of the way into the range from -most to most.
RKLC_LIMITER Vec towards_bound(Vec value, Vec most, Vec share) {
  return value + share * (Min(Max(value, splat(0) - most), most) - value);
}

// Bounds a gradient along a face for both reasons, each with its share.
RKLC_LIMITER Vec bounded_gradient(Vec gradient, Vec most, Vec collisionless, Vec grazed) {
  return towards_bound(towards_bound(gradient, splat(kGrazedAllowance) * most, grazed), most,
                       collisionless);
}

#undef RKLC_LIMITER
