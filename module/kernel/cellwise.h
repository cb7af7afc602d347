// Small kernels that look at one cell at a time.
#pragma once

#include "base/range.h"
#include "grid/layout.h"

namespace rklc {

// power[i] = clamp(temperature[i], valid)^exponent, for count cells rounded up to whole vectors.
void raise_to_power(const double *temperature, const Range &valid, double exponent, size_t count,
                    double *power);

// out = base + weight * (x - from) in a slab. A null base or from counts as 0.
struct ScaledSum {
  const double *base = nullptr;
  double weight = 1;
  const double *x = nullptr, *from = nullptr;
  double *out = nullptr;
};
void add_scaled(const Layout &layout, const ScaledSum &sum, const Box &slab);

// Clamps the temperatures of a slab to a range.
void clamp_to(const Layout &layout, const Range &range, const Box &slab, double *temperature);

}  // namespace rklc
