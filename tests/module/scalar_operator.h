// The conduction operator and RKL2 in plain scalar loops, written from the manual's formulas and
// sharing no code with the library. Cartesian, with periodic or mirror boundaries.
#pragma once

#include "support/case.h"

namespace support {

class ScalarOperator {
 public:
  // Follows the case's options transverse, saturation and limiter_floor.
  // ceiling is the most kappa / rho, or 0 for none.
  explicit ScalarOperator(const Case &c, double ceiling = 0);

  // dT/dt in every cell.
  Field rate(const Field &temperature);

  // The temperature after one RKL2 super-step.
  Field rkl2(const Field &start, double tau, int stages);

 private:
  // The gas on a face or at a vertex.
  struct Site {
    Point gradient{}, b{};
    double kappa_par = 0, kappa_perp = 0, density = 0;
  };

  ptrdiff_t at(const Index &c) const { return origin_ + c[0] + c[1] * step_[1] + c[2] * step_[2]; }
  Field padded(const Field &values, int odd_axis = -1) const;
  double distance(int axis, int low_cell) const;

  double slope_along_face(ptrdiff_t low, ptrdiff_t high, int axis) const;
  double throttle(const Site &site, double magnitude, double q_mean, double q_upwind) const;
  Point classical(const Site &site, double &magnitude) const;
  double face_flux(const Index &low, int axis) const;
  double flux_from_vertex(const Index &corner, int axis, double normal_gradient) const;
  double symmetric_face_flux(const Index &low, int axis) const;

  const Case &case_;
  int ndim_;
  Index cells_;
  std::array<ptrdiff_t, 3> step_{};
  ptrdiff_t origin_ = 0, size_ = 1;
  std::array<Field, 3> widths_;  // from cell -1
  bool magnetised_, saturated_, symmetric_ = false;
  double limited_below_ = 0, ceiling_;
  Field density_, t_, kappa_par_, kappa_perp_, q_;
  std::array<Field, 3> b_;
};

}  // namespace support
