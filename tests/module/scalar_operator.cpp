#include "module/scalar_operator.h"

#include <algorithm>
#include <cmath>

namespace support {
namespace {

double dot(const Point &u, const Point &v) { return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]; }

std::string option(const Case &c, const char *name, const char *otherwise) {
  return c.options.count(name) != 0 ? c.options.at(name) : otherwise;
}

template <class Visit>
void for_cells(const Index &begin, const Index &end, Visit visit) {
  for (int k = begin[2]; k < end[2]; ++k) {
    for (int j = begin[1]; j < end[1]; ++j) {
      for (int i = begin[0]; i < end[0]; ++i) visit(Index{i, j, k});
    }
  }
}

}  // namespace

ScalarOperator::ScalarOperator(const Case &c, double ceiling, bool limits_jumps)
    : case_(c),
      ndim_(c.ndim()),
      cells_(c.cells()),
      saturated_(option(c, "saturation", "on") == "on"),
      ceiling_(ceiling) {
  for (int d = 0; d < ndim_; ++d) {
    step_[d] = size_;
    origin_ += size_;
    size_ *= cells_[d] + 2;
    Field &w = widths_[d];
    for (int i = 0; i < cells_[d]; ++i) w.push_back(c.faces[d][i + 1] - c.faces[d][i]);
    const bool periodic = c.sides[d][0].kind == RKLC_PERIODIC;
    const double first = w.front();
    const double last = w.back();
    w.insert(w.begin(), periodic ? last : first);
    w.push_back(periodic ? first : last);
  }
  density_ = padded(c.density);
  gas_.resize(size_);
  const bool magnetised = !c.b[0].empty();
  for (int d = 0; d < 3; ++d) {
    Field unit(c.size());
    for (size_t n = 0; magnetised && n < c.size(); ++n) {
      const Point field{c.b[0][n], c.b[1][n], c.b[2][n]};
      unit[n] = dot(field, field) > 0 ? field[d] / std::sqrt(dot(field, field)) : 0;
    }
    unit = padded(unit, d);
    for (ptrdiff_t n = 0; n < size_; ++n) gas_[n].b[d] = unit[n];
  }
  const std::string scheme = magnetised && ndim_ > 1 ? option(c, "transverse", "centred") : "";
  using rklc::Transverse;
  if (scheme == "symmetric") scheme_.transverse = Transverse::symmetric;
  if (scheme == "mc") scheme_.transverse = Transverse::mc;
  if (scheme == "adaptive")
    scheme_ = {Transverse::adaptive, std::stod(c.options.at("limiter_floor"))};
  scheme_.jump_limiter = limits_jumps && !scheme.empty() ? 1 : 0;
}

Field ScalarOperator::padded(const Field &values, int odd_axis) const {
  Field out(size_);
  Index begin{};
  Index end = cells_;
  for (int d = 0; d < ndim_; ++d) --begin[d], ++end[d];
  for_cells(begin, end, [&](const Index &cell) {
    Index source = cell;
    double sign = 1;
    for (int d = 0; d < ndim_; ++d) {
      if (cell[d] >= 0 && cell[d] < cells_[d]) continue;
      const bool periodic = case_.sides[d][0].kind == RKLC_PERIODIC;
      source[d] = (cell[d] < 0) == periodic ? cells_[d] - 1 : 0;
      if (!periodic && d == odd_axis) sign = -1;
    }
    out[at(cell)] =
        sign *
        values[source[0] + static_cast<size_t>(cells_[0]) * (source[1] + cells_[1] * source[2])];
  });
  return out;
}

double ScalarOperator::distance(int axis, int low_cell) const {
  return (widths_[axis][low_cell + 1] + widths_[axis][low_cell + 2]) / 2;
}

// Turns the cells round a face into its own frame.
double ScalarOperator::face_flux(const Index &low, int axis,
                                 rklc::reference::FaceStencil &face) const {
  const Index axes{axis, axis == 0 ? 1 : 0, axis == 2 ? 1 : 2};
  face.ndim = ndim_;
  face.across = distance(axis, low[axis]);
  for (int d = 1; d < ndim_; ++d)
    face.along[d] = {distance(axes[d], low[axes[d]] - 1), distance(axes[d], low[axes[d]])};
  const Index depth{0, ndim_ > 1 ? 1 : 0, ndim_ > 2 ? 1 : 0};
  for_cells({0, -depth[1], -depth[2]}, {2, depth[1] + 1, depth[2] + 1}, [&](const Index &offset) {
    ptrdiff_t n = at(low);
    for (int d = 0; d < ndim_; ++d) n += offset[d] * step_[axes[d]];
    rklc::reference::Cell &cell = face.cells[offset[0]][offset[1] + 1][offset[2] + 1];
    cell = gas_[n];
    for (int d = 0; d < 3; ++d) cell.b[d] = d < ndim_ ? gas_[n].b[axes[d]] : 0;
  });
  return rklc::reference::face_flux(face, scheme_);
}

Field ScalarOperator::rate(const Field &temperature) {
  const Field t = padded(temperature);
  for (ptrdiff_t n = 0; n < size_; ++n) {
    rklc::reference::Cell &cell = gas_[n];
    const double root = std::sqrt(t[n]);
    const double power =
        case_.exponent == 2.5 ? t[n] * t[n] * root : std::pow(t[n], case_.exponent);
    cell.temperature = t[n];
    cell.density = density_[n];
    cell.kappa_par = case_.kappa_par * power;
    cell.kappa_perp = (cell.b == Point{} ? case_.kappa_par : case_.kappa_perp) * power;
    cell.q = saturated_ ? 5 * 0.3 * density_[n] * t[n] * root : INFINITY;
    cell.highest_kappa = ceiling_ != 0 ? ceiling_ * density_[n] : INFINITY;
  }
  rklc::reference::FaceStencil face;
  Field heating(size_);
  for (int axis = 0; axis < ndim_; ++axis) {
    Index begin{};
    begin[axis] = -1;
    for_cells(begin, cells_, [&](const Index &low) {
      const double flux = face_flux(low, axis, face);
      heating[at(low)] -= flux / widths_[axis][low[axis] + 1];
      heating[at(low) + step_[axis]] += flux / widths_[axis][low[axis] + 2];
    });
  }
  Field out;
  out.reserve(temperature.size());
  for_cells({}, cells_, [&](const Index &cell) {
    out.push_back((case_.gamma - 1) * heating[at(cell)] / density_[at(cell)]);
  });
  return out;
}

Field ScalarOperator::rkl2(const Field &start, double tau, int stages) {
  const auto b = [](double j) { return j < 2 ? 1.0 / 3 : (j * j + j - 2) / (2 * j * (j + 1)); };
  const double w1 = 4.0 / (stages * stages + stages - 2);
  const Field first_rate = rate(start);
  Field earlier = start;
  Field last = start;
  for (size_t n = 0; n < start.size(); ++n) last[n] += w1 / 3 * tau * first_rate[n];
  for (int j = 2; j <= stages; ++j) {
    const double mu = (2.0 * j - 1) / j * b(j) / b(j - 1);
    const double nu = -(j - 1.0) / j * b(j) / b(j - 2);
    const double a = 1 - b(j - 1);
    const Field last_rate = rate(last);
    for (size_t n = 0; n < start.size(); ++n) {
      earlier[n] = mu * last[n] + nu * earlier[n] + (1 - mu - nu) * start[n] +
                   mu * w1 * tau * (last_rate[n] - a * first_rate[n]);
    }
    earlier.swap(last);
  }
  return last;
}

}  // namespace support
