#include "stepping/jump_limiter.h"

#include <algorithm>
#include <cmath>

namespace rklc {
namespace {

// The limiter fades in from kCurvatureOfJumps to this. A sudden switch would make the flux jump,
// and two runs that met it a moment apart would differ however short their steps.
constexpr double kCurvatureOfFullLimiter = 0.055;

double within_fade(double curvature) {
  return std::clamp(curvature, kCurvatureOfJumps, kCurvatureOfFullLimiter);
}

}  // namespace

double limiter_strength(const Domain &domain, double curvature) {
  const FluxLaw &law = domain.law;
  if (domain.options.bounds == 0 || !domain.global.has_cross_terms) return 0;
  if (law.transverse == Transverse::mc && !law.may_be_collisionless) return 0;
  if (law.has_density_jumps) return 1;
  return (within_fade(curvature) - kCurvatureOfJumps) /
         (kCurvatureOfFullLimiter - kCurvatureOfJumps);
}

double limiter_lag(const Domain &domain, double start_curvature, double end_curvature) {
  const double shift =
      limiter_strength(domain, end_curvature) - limiter_strength(domain, start_curvature);
  if (shift == 0) return 0;
  // The strength is linear in the curvature, so it has made half of its shift at this one.
  const double halfway = (within_fade(start_curvature) + within_fade(end_curvature)) / 2;
  return std::abs(shift * (end_curvature - halfway) / (end_curvature - start_curvature));
}

}  // namespace rklc
