// The heat flux through one face, in plain scalar code. This is the definition: the SIMD kernels
// compute the same, rearranged for speed, and the tests hold them to it.
//
// After Vaidya et al. (2017), eqs. 2-5, with conduction across the field added:
//
//   F_class = -kappa_par b (b . grad T) - kappa_perp (grad T - b (b . grad T))
//   F       = q / (q + |F_class|) F_class,          q = 5 phi rho (p / rho)^1.5
#pragma once

#include <array>

#include "physics/transverse.h"

namespace rklc::reference {

using Vector = std::array<double, 3>;

struct Cell {
  double temperature = 0;
  Vector b{};  // the unit vector along B, or 0 where there is none; kappa_perp is then kappa_par
  double kappa_par = 0, kappa_perp = 0;
  double density = 0;
  double q = 0;              // infinite without saturation
  double highest_kappa = 0;  // what the ceiling allows; infinite without one
};

// The cells round a face, in its own frame: axis 0 is the normal, and 1 and 2 run along the face.
struct FaceStencil {
  // On side 0 (low) or 1 (high) of the face, and -1, 0 or 1 cells along each of the other axes.
  const Cell &at(int side, int along1, int along2) const {
    return cells[side][along1 + 1][along2 + 1];
  }

  int ndim = 1;
  std::array<std::array<std::array<Cell, 3>, 3>, 2> cells{};
  double across = 0;                             // the distance between the centres on either side
  std::array<std::array<double, 2>, 3> along{};  // on axes 1 and 2, to the centres before and after
};

struct Scheme {
  Transverse transverse = Transverse::centred;
  double limiter_floor = 0;  // for Transverse::adaptive
  double jump_limiter = 0;   // its strength, up to 1
};

// Towards the high side, in energy per area and time.
double face_flux(const FaceStencil &face, const Scheme &scheme);

}  // namespace rklc::reference
