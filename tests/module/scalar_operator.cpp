#include "module/scalar_operator.h"

#include <algorithm>
#include <cmath>

namespace support {
namespace {

double dot(const Point &u, const Point &v) { return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]; }

double mc(double a, double b) {
  if (a * b <= 0) return 0;
  return std::copysign(std::min({2 * std::abs(a), 2 * std::abs(b), std::abs(a + b) / 2}), a);
}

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

ScalarOperator::ScalarOperator(const Case &c, double ceiling)
    : case_(c),
      ndim_(c.ndim()),
      cells_(c.cells()),
      magnetised_(!c.b[0].empty()),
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
  for (int d = 0; d < 3; ++d) {
    Field unit(c.size());
    for (size_t n = 0; magnetised_ && n < c.size(); ++n) {
      const Point field{c.b[0][n], c.b[1][n], c.b[2][n]};
      unit[n] = dot(field, field) > 0 ? field[d] / std::sqrt(dot(field, field)) : 0;
    }
    b_[d] = padded(unit, d);
  }
  const std::string scheme = magnetised_ && ndim_ > 1 ? option(c, "transverse", "centred") : "";
  symmetric_ = scheme == "symmetric";
  if (scheme == "mc") limited_below_ = INFINITY;
  if (scheme == "adaptive") limited_below_ = std::stod(c.options.at("limiter_floor"));
  kappa_par_ = kappa_perp_ = q_ = density_;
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

// The change of T over one cell along an axis, on the face between two cells.
double ScalarOperator::slope_along_face(ptrdiff_t low, ptrdiff_t high, int axis) const {
  const ptrdiff_t s = step_[axis];
  if (std::min(t_[low], t_[high]) > limited_below_) {
    return (t_[low + s] - t_[low - s] + t_[high + s] - t_[high - s]) / 4;
  }
  return mc(mc(t_[low + s] - t_[low], t_[low] - t_[low - s]),
            mc(t_[high + s] - t_[high], t_[high] - t_[high - s]));
}

Point ScalarOperator::classical(const Site &site, double &magnitude) const {
  const double along = dot(site.b, site.gradient);
  Point flux{};
  for (int d = 0; d < ndim_; ++d) {
    flux[d] = -site.kappa_par * along * site.b[d] -
              site.kappa_perp * (site.gradient[d] - along * site.b[d]);
  }
  const double across_squared = std::max(dot(site.gradient, site.gradient) - along * along, 0.0);
  const double parallel = site.kappa_par * along;
  magnitude =
      site.kappa_perp == 0
          ? std::abs(parallel)
          : std::sqrt(parallel * parallel + site.kappa_perp * site.kappa_perp * across_squared);
  return flux;
}

double ScalarOperator::throttle(const Site &site, double magnitude, double q_mean,
                                double q_upwind) const {
  if (!saturated_) return 1;
  const double excess = q_upwind - q_mean;
  const double weight =
      std::min(1.0, 2 * std::abs(excess) * (q_mean + magnitude) / (q_mean * q_mean));
  const double q = q_mean + weight * excess;
  const double factor = q / (q + magnitude);
  if (ceiling_ == 0) return factor;
  return std::min(factor, ceiling_ * site.density / std::max(site.kappa_par, site.kappa_perp));
}

double ScalarOperator::face_flux(const Index &low, int axis) const {
  const ptrdiff_t l = at(low);
  const ptrdiff_t h = l + step_[axis];
  Site site;
  for (int d = 0; d < ndim_; ++d) {
    site.gradient[d] =
        d == axis ? (t_[h] - t_[l]) / distance(d, low[d])
                  : 2 * slope_along_face(l, h, d) / (distance(d, low[d] - 1) + distance(d, low[d]));
    site.b[d] = (b_[d][l] + b_[d][h]) / 2;
  }
  site.kappa_par = (kappa_par_[l] + kappa_par_[h]) / 2;
  site.kappa_perp = (kappa_perp_[l] + kappa_perp_[h]) / 2;
  site.density = std::min(density_[l], density_[h]);
  double magnitude = 0;
  const double flux = classical(site, magnitude)[axis];
  return flux * throttle(site, magnitude, (q_[l] + q_[h]) / 2, q_[flux > 0 ? l : h]);
}

// From the vertex above a corner cell. The isotropic part takes the face's own gradient.
double ScalarOperator::flux_from_vertex(const Index &corner, int axis,
                                        double normal_gradient) const {
  const int count = 1 << ndim_;
  Site site;
  site.density = INFINITY;
  double q_mean = 0;
  Point q_rise{};
  for (int bits = 0; bits < count; ++bits) {
    const ptrdiff_t n =
        at({corner[0] + (bits & 1), corner[1] + (bits >> 1 & 1), corner[2] + (bits >> 2)});
    for (int d = 0; d < ndim_; ++d) {
      const double side = (bits >> d & 1) != 0 ? 1 : -1;
      site.gradient[d] += 2 * side * t_[n] / (count * distance(d, corner[d]));
      site.b[d] += b_[d][n] / count;
      q_rise[d] += side * q_[n] / count;
    }
    site.kappa_par += kappa_par_[n] / count;
    site.kappa_perp += kappa_perp_[n] / count;
    site.density = std::min(site.density, density_[n]);
    q_mean += q_[n] / count;
  }
  double magnitude = 0;
  const Point flux = classical(site, magnitude);
  const double excess =
      magnitude > 0 ? std::clamp(-dot(flux, q_rise) / magnitude, -q_mean, q_mean) : 0;
  return (flux[axis] + site.kappa_perp * (site.gradient[axis] - normal_gradient)) *
         throttle(site, magnitude, q_mean, q_mean + excess);
}

double ScalarOperator::symmetric_face_flux(const Index &low, int axis) const {
  const double gradient = (t_[at(low) + step_[axis]] - t_[at(low)]) / distance(axis, low[axis]);
  Index begin = low;
  for (int d = 0; d < ndim_; ++d) begin[d] -= d == axis ? 0 : 1;
  double sum = 0;
  for_cells(begin, {low[0] + 1, low[1] + 1, low[2] + 1},
            [&](const Index &corner) { sum += flux_from_vertex(corner, axis, gradient); });
  return sum / (1 << (ndim_ - 1));
}

Field ScalarOperator::rate(const Field &temperature) {
  t_ = padded(temperature);
  for (ptrdiff_t n = 0; n < size_; ++n) {
    const double root = std::sqrt(t_[n]);
    const double power =
        case_.exponent == 2.5 ? t_[n] * t_[n] * root : std::pow(t_[n], case_.exponent);
    const bool no_field = b_[0][n] == 0 && b_[1][n] == 0 && b_[2][n] == 0;
    kappa_par_[n] = case_.kappa_par * power;
    kappa_perp_[n] = (no_field ? case_.kappa_par : case_.kappa_perp) * power;
    q_[n] = 5 * 0.3 * density_[n] * t_[n] * root;
  }
  Field heating(size_);
  for (int axis = 0; axis < ndim_; ++axis) {
    Index begin{};
    begin[axis] = -1;
    for_cells(begin, cells_, [&](const Index &low) {
      const double flux = symmetric_ ? symmetric_face_flux(low, axis) : face_flux(low, axis);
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
