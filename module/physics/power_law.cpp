#include "physics/power_law.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rklc {
namespace {

// Up to this exponent, the approximant alone is right to a few units in the last place.
constexpr double kLargestApproximated = 2.5;

// In powers of two. A T whose power is further from 1 than this would spoil that of all others.
constexpr double kWidestExponent = 900;

}  // namespace

PowerLaw::PowerLaw(double power, double lowest_temperature) : exponent(power) {
  if (2 * power == std::round(2 * power)) halves = static_cast<int>(2 * power);
  if (halves != 0) return;

  lowest = std::max({lowest_temperature, std::exp2(-kWidestExponent / std::abs(power)),
                     std::numeric_limits<double>::min()});
  scale = std::ldexp(1.0, -std::ilogb(lowest * kRoot));
  scale_power = std::pow(scale, -power);
  for (int b = 0; b < kBits; ++b) bit_powers[b] = std::exp2(std::ldexp(power, b));

  if (std::abs(power) > kLargestApproximated) whole = static_cast<int>(power);
  const double p = power - whole;
  // The diagonal approximant of (1 + u)^p is F(p) / F(-p), where F(p) is the hypergeometric
  // polynomial 2F1(-N, -N - p; -2N; -u) of degree N.
  double above_term = 1, below_term = 1;
  for (int k = 0; k < kDegree; ++k) {
    const double common = (kDegree - k) / ((k + 1.0) * (2 * kDegree - k));
    above_term *= common * (kDegree - k + p);
    below_term *= common * (kDegree - k - p);
    excess[k] = above_term - below_term;
    below[k] = below_term;
  }
}

}  // namespace rklc
