// Conduction along one closed field line. It shares no code with the library or the host, and its
// method is another: Kirchhoff's transform, an upwind saturated flux and Chebyshev steps.
#pragma once

#include <vector>

namespace mini::validation {

// Gas with T = p / rho and gamma = 5/3.
struct LineConduction {
  double kappa;
  bool spitzer;    // whether kappa is multiplied by T^2.5
  bool saturated;  // whether the flux is limited to 5 phi rho T^1.5, with phi = 0.3
};

// The temperatures after the duration, at points that are `spacing` apart round the line.
std::vector<double> conduct_round_line(const LineConduction &law, double spacing,
                                       const std::vector<double> &density,
                                       std::vector<double> temperature, double duration);

}  // namespace mini::validation
