// The integrator rkl_sum: a weighted sum of RKL1 stages, which damps stiff modes where RKL2 only
// halves them. With z = 2 tau / dt_p, the stages are Legendre polynomials of the operator,
//
//   Y_k = ((2k - 1) / k) (Y_{k-1} + (2 tau / z) M(Y_{k-1})) - ((k - 1) / k) Y_{k-2},
//
// and the result is the sum of c_k Y_k for k = 0 .. s, with s^2 = 3 z. The c_k start as the
// Legendre coefficients of the exponential, (2k + 1) exp(-z/2) i_k(z/2), where i_k is the modified
// spherical Bessel function. Since Y_k = Y_0 + t_k tau T' + u_k tau^2 T'' / 2 + ..., with
//
//   t_k = k (k + 1) / z,      u_k = (k - 1) k (k + 1) (k + 2) / (2 z^2),
//
// they are then scaled by a + b t_k + c u_k, so that the sums of c_k, c_k t_k and c_k u_k are
// each 1. That gives second order.
#pragma once

#include "stepping/integrator.h"

namespace rklc {

// Three weights meet the order conditions, and a fourth is needed for any damping.
constexpr int kFewestSummedStages = 3;

// The longest tau / dt_p of s stages.
double legendre_sum_limit(int s);

// Fills a table of s rows, all but its times and flux weights.
void tabulate_legendre_sum(std::vector<StageCoefficients> &table);

}  // namespace rklc
