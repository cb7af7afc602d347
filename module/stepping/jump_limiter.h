// How strongly the jump limiter (physics/limiters-inl.h) acts. That follows the curvature of the
// roughest cell (see Roughness), and is held fixed through a super-step.
#pragma once

#include "stepping/domain.h"

namespace rklc {

// From 0 to 1.
double limiter_strength(const Domain &domain, double curvature);

// By how much the strength should have differed from its starting value, on average, in a step that
// takes the curvature from one value to another. The limiter can multiply the heat that leaks
// across the field, so this share of the step's change is in doubt.
double limiter_lag(const Domain &domain, double start_curvature, double end_curvature);

}  // namespace rklc
