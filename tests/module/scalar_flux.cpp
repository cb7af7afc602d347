#include "module/scalar_flux.h"

namespace support::scalar {
namespace {

constexpr double kMostDensityStep = 1.25;
constexpr double kShareOfOwnSlope = 0.005;

double dot(const Point &u, const Point &v) { return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]; }

double monotonised_central(double a, double b) {
  if (a * b <= 0) return 0;
  return std::copysign(std::min({2 * std::abs(a), 2 * std::abs(b), std::abs(a + b) / 2}), a);
}

double classical_flux(double kappa_par, double kappa_perp, double along, const Point &slope) {
  const double across_squared = dot(slope, slope) - along * along;
  return std::sqrt(std::max(
      kappa_par * kappa_par * along * along + kappa_perp * kappa_perp * across_squared, 0.0));
}

// F / F_class. excess is the upwind q less the mean one.
double share_left(double classical, double mean_q, double excess, double over_ceiling) {
  const double weight =
      std::min(1.0, 2 * std::abs(excess) * (mean_q + classical) / (mean_q * mean_q));
  const double q = mean_q + weight * excess;
  return 1 / std::max(1 + classical / q, over_ceiling);
}

}  // namespace

Fluxes::Fluxes(const Grid &grid, const Rules &rules, const std::vector<Cell> &cells)
    : grid_(grid), rules_(rules), cells_(cells) {
  if (!rules.magnetised || rules.scheme != Scheme::symmetric) return;
  vertices_.resize(grid.size);
  for_cells(grid.begin, grid.cells,
            [&](const Index &first) { vertices_[grid.at(first)] = vertex_above(first); });
}

double Fluxes::through(const Index &low, int axis) const {
  const Index high = moved(low, axis, 1);
  const Cell &a = cell(low), &b = cell(high);
  if (!a.open || !b.open) return 0;
  const double factor = 2 / (1 / a.factor + 1 / b.factor);
  const Face face{low, high, axis, factor * (a.kappa_par + b.kappa_par) / 2,
                  factor * (a.kappa_perp + b.kappa_perp) / 2};
  return vertices_.empty() ? on_face(face) : from_vertices(face);
}

// A neighbour's T. One that insulates counts as the cell itself.
double Fluxes::beside(const Index &at, int axis, int by) const {
  const Cell &neighbour = cell(moved(at, axis, by));
  return neighbour.open ? neighbour.t : cell(at).t;
}

Point Fluxes::centred_slopes(const Face &face) const {
  const bool one_sided = rules_.limited && rules_.scheme == Scheme::centred;
  Point slope{};
  for (int d = 0; d < grid_.ndim; ++d) {
    if (d == face.axis) {
      slope[d] = (cell(face.low).t - cell(face.high).t) / grid_.distance(d, face.low[d]);
      continue;
    }
    double drop = 0, span = 0;
    for (const Index &at : {face.low, face.high}) {
      drop += beside(at, d, -1) - beside(at, d, 1);
      for (const int by : {-1, 1}) {
        const bool gas = cell(moved(at, d, by)).open && !grid_.in_mirror(d, at[d] + by);
        if (gas || !one_sided) span += grid_.distance(d, at[d] + std::min(by, 0));
      }
    }
    slope[d] = span > 0 ? drop / span : 0;
  }
  return slope;
}

double Fluxes::mc_slope(const Face &face, int d) const {
  const auto drop = [&](const Index &at) {
    return monotonised_central(beside(at, d, -1) - cell(at).t, cell(at).t - beside(at, d, 1));
  };
  return 2 * monotonised_central(drop(face.low), drop(face.high)) /
         (grid_.distance(d, face.low[d] - 1) + grid_.distance(d, face.low[d]));
}

// The square of a direction's part along the axes that T can vary along.
double Fluxes::within_grid(const Point &b) const {
  double sum = 0;
  for (int d = 0; d < grid_.ndim; ++d) sum += grid_.cells[d] > 1 ? b[d] * b[d] : 0;
  return sum;
}

// F / F_class on a face, for heat that flows as the sign of `direction` says. The ceiling caps
// kappa.
double Fluxes::saturation(const Face &face, double classical, double direction,
                          double kappa) const {
  if (!rules_.saturated) return 1;
  const Cell &a = cell(face.low), &b = cell(face.high);
  const double most = kMostDensityStep * std::min(a.density, b.density);
  const double rho_a = std::min(a.density, most), rho_b = std::min(b.density, most);
  const double mean = (rho_a * a.q + rho_b * b.q) / 2;
  const double upwind = direction >= 0 ? rho_a * a.q : rho_b * b.q;
  return share_left(classical, mean, upwind - mean,
                    kappa / (rules_.ceiling * std::min(rho_a, rho_b)));
}

// The stencil is the face's two cells and those that touch them along the face: at corners too, or
// only across their faces.
double Fluxes::limit(const Face &face, double flux, double kappa, bool with_corners) const {
  double shortest = grid_.distance(face.axis, face.low[face.axis]);
  Index begin = face.low, end{face.high[0] + 1, face.high[1] + 1, face.high[2] + 1};
  for (int d = 0; d < grid_.ndim; ++d) {
    if (d == face.axis) continue;
    --begin[d], ++end[d];
    if (grid_.cells[d] > 1) shortest = std::min(shortest, grid_.width(d, face.low[d]));
  }
  double coldest = INFINITY, hottest = 0;
  for_cells(begin, end, [&](const Index &at) {
    const int u = (face.axis + 1) % 3, v = (face.axis + 2) % 3;
    const bool corner = at[u] != face.low[u] && at[v] != face.low[v];
    if (!cell(at).open || (corner && !with_corners)) return;
    coldest = std::min(coldest, cell(at).t);
    hottest = std::max(hottest, cell(at).t);
  });
  const double giver = cell(flux > 0 ? face.low : face.high).t;
  const double taker = cell(flux > 0 ? face.high : face.low).t;
  const double most = kappa * std::min(giver - coldest, hottest - taker) / shortest;
  return std::clamp(flux, -most, most);
}

double Fluxes::on_face(const Face &face) const {
  const Cell &low = cell(face.low), &high = cell(face.high);
  const int fields = (low.b != Point{} ? 1 : 0) + (high.b != Point{} ? 1 : 0);
  const double par = face.kappa_par, perp = fields == 0 ? par : face.kappa_perp;
  const bool mc = rules_.scheme == Scheme::mc ||
                  (rules_.scheme == Scheme::adaptive && std::min(low.t, high.t) <= rules_.floor);
  Point b{}, slope = centred_slopes(face);
  for (int d = 0; d < grid_.ndim && rules_.magnetised; ++d) {
    b[d] = (low.b[d] + high.b[d]) / std::max(fields, 1);
    if (mc && d != face.axis) slope[d] = mc_slope(face, d);
  }
  const double along = dot(b, slope), kappa = std::max(par, perp);
  const double flux = perp * slope[face.axis] + (par - perp) * b[face.axis] * along;
  const double share = saturation(face, classical_flux(par, perp, along, slope), flux,
                                  perp + std::max(par - perp, 0.0) * within_grid(b));
  return rules_.limited && !mc ? limit(face, share * flux, share * kappa, false) : share * flux;
}

// Its values are means over the open cells round it, or over the open pairs of them.
Fluxes::Vertex Fluxes::vertex_above(const Index &first) const {
  Vertex v;
  Index end = first;
  for (int d = 0; d < 3; ++d) end[d] += d < grid_.ndim ? 2 : 1;
  double par = 0, perp = 0, resistance = 0, q = 0, per_density = 0, thinnest = INFINITY;
  int fields = 0;
  Point q_drop{}, pairs{};
  for_cells(first, end, [&](const Index &at) {
    const Cell &c = cell(at);
    if (!c.open) return;
    ++v.open_cells;
    fields += c.b != Point{} ? 1 : 0;
    par += c.kappa_par, perp += c.kappa_perp, resistance += 1 / c.factor;
    q += c.q, per_density += 1 / c.density;
    thinnest = std::min(thinnest, c.density);
    for (int d = 0; d < grid_.ndim; ++d) {
      v.b[d] += c.b[d];
      if (at[d] != first[d] || !cell(moved(at, d, 1)).open) continue;
      ++pairs[d];
      v.slope[d] += (c.t - cell(moved(at, d, 1)).t) / grid_.distance(d, first[d]);
      q_drop[d] += c.q - cell(moved(at, d, 1)).q;
    }
  });
  for (int d = 0; d < grid_.ndim; ++d) {
    v.b[d] /= std::max(fields, 1);
    v.slope[d] /= std::max(pairs[d], 1.0);
    q_drop[d] /= std::max(pairs[d], 1.0);
  }
  v.null = fields == 0;
  if (v.null) return v;
  par /= resistance, perp /= resistance;
  v.along = dot(v.b, v.slope);
  v.kappa = par - perp;
  if (!rules_.saturated) return v;
  const double rho = std::min(v.open_cells / per_density, kMostDensityStep * thinnest);
  v.kappa *= share_left(classical_flux(par, perp, v.along, v.slope), rho * q / v.open_cells,
                        rho * std::abs(dot(v.b, q_drop)) / 2,
                        std::abs(par - perp) * within_grid(v.b) / (rules_.ceiling * rho));
  return v;
}

// The part along the field is the mean of the face's best vertices: of those that lie on no mirror,
// the ones with the most open cells. The rest of the flux is isotropic, and needs no such choice.
double Fluxes::from_vertices(const Face &face) const {
  const int axis = face.axis;
  Index begin = face.low;
  for (int d = 0; d < grid_.ndim; ++d) begin[d] -= d == axis ? 0 : 1;
  const double count = 1 << (grid_.ndim - 1);
  double nulls = 0;
  struct {
    int open_cells = 0, count = 0;
    double flux = 0, kappa = 0, normal_kappa = 0, slope = 0, along = 0;
  } best;
  for_cells(begin, {face.low[0] + 1, face.low[1] + 1, face.low[2] + 1}, [&](const Index &at) {
    const Vertex &v = vertices_[grid_.at(at)];
    nulls += v.null ? 1 / count : 0;
    for (int d = 0; d < grid_.ndim; ++d) {
      const bool on_mirror = grid_.in_mirror(d, at[d]) || grid_.in_mirror(d, at[d] + 1);
      if (d != axis && grid_.cells[d] > 1 && on_mirror) return;
    }
    if (v.open_cells < best.open_cells) return;
    if (v.open_cells > best.open_cells) best = {v.open_cells};
    ++best.count;
    best.flux += v.kappa * v.b[axis] * v.along;
    best.kappa += v.kappa;
    best.normal_kappa += v.kappa * v.b[axis] * v.b[axis];
    best.along += v.along;
    best.slope += v.slope[axis];
  });
  const double kappa = best.kappa / best.count, along = best.along / best.count;
  const Point slope = centred_slopes(face);
  const double unseen = slope[axis] - best.slope / best.count;
  const double par = face.kappa_par, perp = nulls * par + (1 - nulls) * face.kappa_perp;
  const double isotropic =
      perp * saturation(face, classical_flux(par, perp, along, slope), slope[axis], perp);
  const double flux = (best.flux + kShareOfOwnSlope * best.normal_kappa * unseen) / best.count +
                      isotropic * slope[axis];
  if (!rules_.limited) return flux;
  return limit(face, flux, std::max(std::min(par - face.kappa_perp, kappa), 0.0) + isotropic, true);
}

}  // namespace support::scalar
