#include "physics/flux.h"

#include <algorithm>
#include <cmath>

#include "physics/flux_law.h"

namespace rklc::reference {
namespace {

using Vec = double;
double splat(double x) { return x; }
double Min(double a, double b) { return std::min(a, b); }
double Max(double a, double b) { return std::max(a, b); }
#define RKLC_LIMITER inline
#include "physics/limiters-inl.h"

double dot(const Vector &u, const Vector &v) { return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]; }

// A cell's q on a face or at a vertex, where this is the lowest density.
double counted_q(const Cell &cell, double thinnest) {
  return cell.q * std::min(kDensityStep * thinnest / cell.density, 1.0);
}

// The gas on a face or at a vertex: the mean of the cells round it.
struct Gas {
  void add(const Cell &cell, double share, double thinnest) {
    for (int d = 0; d < 3; ++d) b[d] += share * cell.b[d];
    kappa_par += share * cell.kappa_par;
    kappa_perp += share * cell.kappa_perp;
    q += share * counted_q(cell, thinnest);
    highest_kappa = std::min(highest_kappa, cell.highest_kappa);
  }

  Vector grad_t{}, b{};
  double kappa_par = 0, kappa_perp = 0, q = 0, highest_kappa = kInfinity;
};

// ---- The equations ----

Vector classical_flux(const Gas &gas) {
  const double along = dot(gas.b, gas.grad_t);
  Vector flux{};
  for (int d = 0; d < 3; ++d)
    flux[d] =
        -gas.kappa_par * gas.b[d] * along - gas.kappa_perp * (gas.grad_t[d] - gas.b[d] * along);
  return flux;
}

// |F_class|, from its parts along and across the field.
double classical_magnitude(const Gas &gas) {
  const double along = dot(gas.b, gas.grad_t);
  const double across = std::sqrt(std::max(dot(gas.grad_t, gas.grad_t) - along * along, 0.0));
  return std::hypot(gas.kappa_par * along, gas.kappa_perp * across);
}

// F / F_class for a given q, under the ceiling.
double saturation(const Gas &gas, double q) {
  if (std::isinf(gas.q)) return 1;
  return std::min(q / (q + classical_magnitude(gas)),
                  gas.highest_kappa / std::max(gas.kappa_par, gas.kappa_perp));
}

// q is taken from upwind (Mignone et al. 2012), with a weight that is 1 at a jump and O(dx) in
// smooth gas.
double upwinded_q(const Gas &gas, double q_upwind) {
  const double excess = q_upwind - gas.q;
  const double weight = 2 * std::abs(excess) * (gas.q + classical_magnitude(gas)) / (gas.q * gas.q);
  return gas.q + std::min(weight, 1.0) * excess;
}

// ---- Gradients on the face ----

double temperature_along(const FaceStencil &face, int side, int axis, int step) {
  return face.at(side, axis == 1 ? step : 0, axis == 2 ? step : 0).temperature;
}

double mc(double a, double b) { return 2 * half_mc(a, b); }

// The change of T over one cell along the face.
double change_along(const FaceStencil &face, int axis, bool limited) {
  std::array<double, 2> change{};
  for (int side = 0; side < 2; ++side) {
    const double before =
        temperature_along(face, side, axis, 0) - temperature_along(face, side, axis, -1);
    const double after =
        temperature_along(face, side, axis, 1) - temperature_along(face, side, axis, 0);
    change[side] = limited ? mc(before, after) : (before + after) / 2;
  }
  return limited ? mc(change[0], change[1]) : (change[0] + change[1]) / 2;
}

double cell_length(const FaceStencil &face, int axis) {
  return axis == 0 ? face.across : (face.along[axis][0] + face.along[axis][1]) / 2;
}

double thinner_side(const FaceStencil &face) {
  return std::min(face.at(0, 0, 0).density, face.at(1, 0, 0).density);
}

double q_from(const FaceStencil &face, int side) {
  return counted_q(face.at(side, 0, 0), thinner_side(face));
}

Gas gas_on_face(const FaceStencil &face, bool limited) {
  Gas gas;
  for (int side = 0; side < 2; ++side) gas.add(face.at(side, 0, 0), 0.5, thinner_side(face));
  gas.grad_t[0] = (face.at(1, 0, 0).temperature - face.at(0, 0, 0).temperature) / face.across;
  for (int d = 1; d < face.ndim; ++d)
    gas.grad_t[d] = change_along(face, d, limited) / cell_length(face, d);
  return gas;
}

double flux_from_face(const FaceStencil &face, const Gas &gas) {
  const double flux = classical_flux(gas)[0];
  return flux * saturation(gas, upwinded_q(gas, q_from(face, flux > 0 ? 0 : 1)));
}

// ---- Gradients at the vertices (Guenter et al. 2005) ----

// corner has a bit for each axis along the face: 0 for the vertex before, and 1 for the one after.
double flux_from_vertex(const FaceStencil &face, int corner) {
  const int count = 1 << face.ndim;
  const Vector distance{face.across, face.along[1][corner & 1], face.along[2][corner >> 1]};
  const auto cell_of = [&](int bits) -> const Cell & {
    return face.at(bits & 1, (corner & 1) - 1 + (bits >> 1 & 1),
                   face.ndim == 3 ? (corner >> 1) - 1 + (bits >> 2) : 0);
  };
  double thinnest = kInfinity;
  for (int bits = 0; bits < count; ++bits) thinnest = std::min(thinnest, cell_of(bits).density);
  Gas gas;
  Vector q_rise{};  // over half a cell
  for (int bits = 0; bits < count; ++bits) {
    const Cell &cell = cell_of(bits);
    gas.add(cell, 1.0 / count, thinnest);
    for (int d = 0; d < face.ndim; ++d) {
      const double sign = (bits >> d & 1) != 0 ? 1 : -1;
      gas.grad_t[d] += 2 * sign * cell.temperature / (count * distance[d]);
      q_rise[d] += sign * counted_q(cell, thinnest) / count;
    }
  }
  const Vector flux = classical_flux(gas);
  const double magnitude = classical_magnitude(gas);
  const double excess =
      magnitude > 0 ? std::clamp(-dot(flux, q_rise) / magnitude, -gas.q, gas.q) : 0;
  // The isotropic part takes the face's own gradient, which damps the chequerboard mode.
  const double isotropic_change =
      gas.kappa_perp * (gas.grad_t[0] - gas_on_face(face, false).grad_t[0]);
  return (flux[0] + isotropic_change) * saturation(gas, upwinded_q(gas, gas.q + excess));
}

double flux_from_vertices(const FaceStencil &face) {
  const int count = 1 << (face.ndim - 1);
  double sum = 0;
  for (int corner = 0; corner < count; ++corner) sum += flux_from_vertex(face, corner);
  return sum / count;
}

// ---- Jumps ----

Range stencil_range(const FaceStencil &face, bool with_corners) {
  Range range;
  const int depth = face.ndim == 3 ? 1 : 0;
  for (int along2 = -depth; along2 <= depth; ++along2) {
    for (int along1 = -1; along1 <= 1; ++along1) {
      if (along1 != 0 && along2 != 0 && !with_corners) continue;
      for (int side = 0; side < 2; ++side) range.include(face.at(side, along1, along2).temperature);
    }
  }
  return range;
}

// The larger second difference of the face's two cells along an axis; 0 along an unused one.
double bend_along(const FaceStencil &face, int axis) {
  double bend = 0;
  for (int side = 0; side < 2 && axis < face.ndim; ++side) {
    const auto t = [&](int step) { return temperature_along(face, side, axis, step); };
    bend = std::max(bend, std::abs(t(-1) - 2 * t(0) + t(1)));
  }
  return bend;
}

// The two reasons to bound the gradient along a face, each as a share from 0 to 1.
struct Reasons {
  double collisionless;
  double grazed;  // counts only a jump that lies along the face
};

Reasons bound_gradient(const FaceStencil &face, Range range, double strength, Gas &gas) {
  const double low = face.at(0, 0, 0).temperature, high = face.at(1, 0, 0).temperature;
  const double per_degree = gas.kappa_par / (gas.q * face.across);
  Reasons reasons{strength * collisionless_share(per_degree, low, high, range.low, range.high), 0};
  const double most = bounded_change(low, high, range.low, range.high);
  for (int d = 1; d < face.ndim; ++d) {
    const double length = cell_length(face, d);
    const double grazed =
        strength * steep_share(range.low, range.high) *
        grazing_share(std::abs(gas.b[d]) / length, std::abs(gas.b[0]) / face.across);
    gas.grad_t[d] = bounded_gradient(gas.grad_t[d], most / length, reasons.collisionless, grazed);
    reasons.grazed = std::max(reasons.grazed,
                              grazed * steep_share(range.high, range.high + bend_along(face, d)));
  }
  return reasons;
}

// `centred` tells whether the given flux has the centred gradient.
double limited_at_jump(const FaceStencil &face, const Scheme &scheme, bool centred, double given) {
  const Cell &low = face.at(0, 0, 0);
  const Cell &high = face.at(1, 0, 0);
  const bool at_vertices = properties_of(scheme.transverse).at_vertices;
  const Range range = stencil_range(face, at_vertices);
  const double sharpest = std::max(bend_along(face, 1), bend_along(face, 2));
  const double strength =
      scheme.jump_limiter * (at_vertices ? rough_share(sharpest, range.low, range.high) : 1);
  const Gas gas = gas_on_face(face, false);
  Gas bounded = gas;
  const auto [collisionless, grazed] = bound_gradient(
      face, range, strength * anisotropic_share(gas.kappa_par, gas.kappa_perp), bounded);
  // Any other flux passes over to the centred one.
  double share = centred ? 1 : collisionless;
  if (at_vertices) share = std::max(share, grazed);
  if (at_vertices && std::isfinite(gas.q))
    share = std::max(share, front_share(range.low, range.high));
  const double flux = share * flux_from_face(face, bounded) + (1 - share) * given;

  double along = 0;
  for (int d = 0; d < face.ndim; ++d) along += std::abs(gas.b[d]) / cell_length(face, d);
  const double conductance =
      std::abs((gas.kappa_par - gas.kappa_perp) * gas.b[0]) * along + gas.kappa_perp / face.across;
  const auto [thin, dense] = std::minmax(low.density, high.density);
  const bool abrupt = dense > kDensityJump * thin;
  const double direct =
      (gas.kappa_perp + (gas.kappa_par - gas.kappa_perp) * gas.b[0] * gas.b[0]) / face.across;
  const double factor = saturation(gas, std::max(q_from(face, 0), q_from(face, 1)));
  const double weight =
      std::min(abrupt ? 1 : jump_share(range.low, range.high), scheme.jump_limiter);
  const double limited =
      limit_at_jump(flux, conductance * factor, direct * direct_share(factor), low.temperature,
                    high.temperature, range.low, range.high, weight);
  // mc makes no spots, and needs all this only in collisionless gas.
  return scheme.transverse == Transverse::mc ? given + collisionless * (limited - given) : limited;
}

}  // namespace

double face_flux(const FaceStencil &face, const Scheme &scheme) {
  const TransverseScheme properties = properties_of(scheme.transverse);
  const double colder = std::min(face.at(0, 0, 0).temperature, face.at(1, 0, 0).temperature);
  const bool limited =
      properties.limited && (scheme.transverse == Transverse::mc || colder <= scheme.limiter_floor);
  const double flux = properties.at_vertices ? flux_from_vertices(face)
                                             : flux_from_face(face, gas_on_face(face, limited));
  if (scheme.jump_limiter == 0) return flux;
  return limited_at_jump(face, scheme, !limited && !properties.at_vertices, flux);
}

}  // namespace rklc::reference
