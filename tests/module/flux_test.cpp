// The functions of the flux serve plain numbers as well as vectors. The values are worked by hand.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "physics/flux_law.h"

namespace rklc::on_numbers {

using Vec = double;
inline Vec splat(double x) { return x; }
inline Vec Min(Vec a, Vec b) { return std::min(a, b); }
inline Vec Max(Vec a, Vec b) { return std::max(a, b); }
inline Vec Abs(Vec x) { return std::abs(x); }
inline Vec Sqrt(Vec x) { return std::sqrt(x); }
inline Vec MulAdd(Vec a, Vec b, Vec c) { return a * b + c; }

#define RKLC_FLUX_FUNCTION inline
#include "physics/flux-inl.h"

TEST(FluxOfNumbers, Saturates) {
  EXPECT_DOUBLE_EQ(saturated_share(6, 2, 0, 0), 2.0 / 8);
  EXPECT_DOUBLE_EQ(saturated_share(6, 2, 1, 0), 3.0 / 9);              // q is the upwind one
  EXPECT_DOUBLE_EQ(saturated_share(6, 2, 0.125, 0), 2.0625 / 8.0625);  // and half way to it
  EXPECT_DOUBLE_EQ(saturated_share(6, 2, 0, 10), 0.1);                 // the ceiling binds
  EXPECT_EQ(saturated_share(0, 0, 0, 0), 1);
  EXPECT_DOUBLE_EQ(classical_magnitude(3, 2, 1, 5), 5);  // 3 along the field, and 4 across it
}

TEST(FluxOfNumbers, LiesAlongTheFieldAtAVertex) {
  VertexGas<2> gas{.b = {0.6, 0.8},
                   .slope = {2, 1},
                   .kappa_par = 3,
                   .kappa_perp = 0,
                   .q = 1,
                   .q_drop = {0, 0},
                   .thinness = 0.5};
  const VertexFlux classical = vertex_flux(gas, false, false, 0);
  EXPECT_DOUBLE_EQ(classical.along, 2);
  EXPECT_DOUBLE_EQ(classical.kappa, 3);
  const VertexFlux saturated = vertex_flux(gas, true, false, 0);  // F_class = 6 and q = 2
  EXPECT_DOUBLE_EQ(saturated.kappa * saturated.along, 1.5);
  EXPECT_GT(saturated.past_q, 0);
  gas.kappa_perp = 1;
  EXPECT_DOUBLE_EQ(vertex_flux(gas, false, true, 0).kappa, 2);
  EXPECT_DOUBLE_EQ(vertex_flux(gas, true, true, 0).kappa, 2 * 2 / (2 + std::sqrt(37)));
  EXPECT_DOUBLE_EQ(flux_from_vertices(1, 4, 10, 0.005), 1.2);
}

TEST(FluxOfNumbers, IsLimited) {
  // The face's cells have T = 3 and 4, in a stencil from 2 to 10.
  EXPECT_EQ(limited_flux(1.5, 2, 3, 4, 2, 10), 1.5);
  EXPECT_EQ(limited_flux(9, 2, 3, 4, 2, 10), 2);
  EXPECT_EQ(limited_flux(-9, 2, 3, 4, 2, 10), -4);
  EXPECT_EQ(limited_flux(9, 2, 3, 4, 3, 10), 0);  // the coldest cell gives nothing
  EXPECT_EQ(limited_flux(9, 2, 3, 4, 2, 4), 0);   // the hottest takes nothing
  EXPECT_EQ(half_mc(2, 3), 1.25);
  EXPECT_EQ(half_mc(-1, -9), -1);
  EXPECT_EQ(half_mc(-1, 9), 0);
}

}  // namespace rklc::on_numbers
