#include "random_case.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>
#include <utility>

#include "support/setups.h"

namespace support {
namespace {

// Values between 0 and 1.
Field pattern(const Case &c, int texture, unsigned seed) {
  Field values = noise(c.size(), seed);
  const Field k = noise(4, seed + 1);
  for (size_t n = 0; n < c.size(); ++n) {
    const Index cell = c.index(n);
    const double wave = std::sin(k[0] * cell[0] + k[1] * cell[1] + k[2] * cell[2] + 3 * k[3]);
    if (texture < 2) values[n] = texture == 0 ? wave : std::copysign(1, wave);
    values[n] = (values[n] + 1) / 2;
  }
  return values;
}

std::vector<std::vector<double>> make_axes(const Recipe &r) {
  const int ndim = std::min(1 + r.extra_dimensions, r.geometry == RKLC_CYLINDRICAL ? 2 : 3);
  const Field dice = noise(7, r.seed);
  std::vector<std::vector<double>> axes(ndim);
  for (int d = 0; d < ndim; ++d) {
    const double low = d == 0 && dice[6] > 0 ? 0.3 : 0;
    const bool to_the_pole = r.geometry == RKLC_SPHERICAL && d == 1 && dice[d] > 0;
    const double high = to_the_pole ? kPi : low + std::pow(3, dice[d]);
    const int cells = 1 + r.extra_cells[d] / (ndim == 3 ? 2 : 1);
    axes[d] = axis(cells, low, high, r.stretched != 0 ? std::pow(8, dice[3 + d]) : 1);
  }
  return axes;
}

// Each cell of the result takes its values from the cell that `source` names.
Case rearranged(const Case &from, Case to, const std::function<Index(Index)> &source) {
  for (size_t n = 0; n < to.size(); ++n) {
    const size_t m = from.offset(source(to.index(n)));
    to.density[n] = from.density[m];
    to.pressure[n] = from.pressure[m];
    for (int d = 0; d < 3 && !from.b[d].empty(); ++d) to.b[d][n] = from.b[d][m];
  }
  return to;
}

}  // namespace

std::ostream &operator<<(std::ostream &out, const Recipe &r) {
  out << "Recipe{" << r.geometry << ", " << r.extra_dimensions << ", {" << r.extra_cells[0] << ", "
      << r.extra_cells[1] << ", " << r.extra_cells[2] << '}';
  for (const int value :
       {r.stretched, r.periodic_axes, r.density_decades, r.temperature_decades, r.texture, r.field,
        r.spitzer, r.across, r.unsaturated, r.transverse, r.tau_doublings, r.seed}) {
    out << ", " << value;
  }
  return out << '}';
}

Case make_case(const Recipe &r) {
  Case c(r.geometry, make_axes(r));
  const int first_periodic = r.geometry == RKLC_CARTESIAN   ? 0
                             : r.geometry == RKLC_SPHERICAL ? 2
                                                            : 1;
  for (int d = first_periodic; d < c.ndim(); ++d) {
    if ((r.periodic_axes >> d & 1) != 0) c.sides[d] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
  }
  const Field rho = pattern(c, r.texture, r.seed + 10), heat = pattern(c, r.texture, r.seed + 20);
  for (size_t n = 0; n < c.size(); ++n) {
    c.density[n] = std::pow(10, -r.density_decades * rho[n]);
    c.pressure[n] =
        c.density[n] * std::pow(10, -std::max(0.3, 1.0 * r.temperature_decades) * heat[n]);
  }
  const Field holes = pattern(c, 1, r.seed + 30);
  for (int d = 0; d < 3 && r.field > 0; ++d) {
    c.b[d] = pattern(c, r.field == 3 ? 2 : 0, r.seed + 40 + 2 * d);
    const double first = c.b[d][0];
    for (size_t n = 0; n < c.size(); ++n) {
      c.b[d][n] = ((r.field == 1 ? first : c.b[d][n]) - 0.5) * (r.field == 3 ? holes[n] : 1);
    }
  }
  c.kappa_par = 0.1;
  c.kappa_perp = r.across * 0.003;
  c.exponent = r.spitzer * 2.5;
  c.options["saturation"] = r.unsaturated != 0 ? "off" : "on";
  c.options["transverse"] = std::array{"centred", "mc", "adaptive", "symmetric"}.at(r.transverse);
  return c;
}

double shortest_dt(Case c) {
  c.set_temperature(Field(c.size(), highest(c.temperature())));
  c.options["saturation"] = "off";
  return Solver(c).dt();
}

// Not a whole multiple of dt_p, where round-off would decide the stage count. Cold, thin gas that
// is heated can shorten dt_p a million times, so tau is also kept within the work limit for gas
// that is all hot.
double make_tau(const Recipe &r, Case c) {
  const double tau = std::ldexp(0.937 * std::min(Solver(c).dt(), 1e3), r.tau_doublings);
  return std::min(tau, (r.unsaturated != 0 ? 0.937e5 : 0.937e6) * shortest_dt(c));
}

Cuts make_cuts(const Recipe &r, const Case &c) {
  Cuts cuts;
  for (int d = 0; d < c.ndim(); ++d) {
    const Field dice = noise(c.cells()[d], r.seed + 50 + d);
    for (int i = 1; i < c.cells()[d] && cuts[d].size() < 2; ++i) {
      if (dice[i] > 0.5) cuts[d].push_back(i);
    }
  }
  return cuts;
}

Reference::Reference(const Case &start, double tau)
    : start_(start), exact_(converged(start, tau)), tau_(tau) {}

double Reference::error_of(const Case &result, double tolerance) {
  if (worst_local_error(result, exact_) > tolerance / 2 && !std::exchange(refined_, true))
    exact_ = converged(start_, tau_, 1024);
  return worst_local_error(result, exact_);
}

Case mirrored(const Case &c, int d) {
  Case image = rearranged(c, c, [&](Index cell) {
    cell[d] = c.cells()[d] - 1 - cell[d];
    return cell;
  });
  std::reverse(image.faces[d].begin(), image.faces[d].end());
  for (double &x : image.faces[d]) x = -x;
  for (double &b : image.b[d]) b = -b;
  return image;
}

Case swapped(const Case &c, int d, int e) {
  Case image = c;
  std::swap(image.faces[d], image.faces[e]);
  std::swap(image.sides[d], image.sides[e]);
  image = rearranged(c, image, [&](Index cell) {
    std::swap(cell[d], cell[e]);
    return cell;
  });
  std::swap(image.b[d], image.b[e]);
  return image;
}

Case advance_beside_other_gas(const Case &c, int times_larger, double temperature, double roughness,
                              double tau) {
  const int own = c.cells()[0];
  Case large = c;
  std::vector<double> &x = large.faces[0];
  const double width = x[own] - x[own - 1];
  while (static_cast<int>(x.size()) <= times_larger * own) x.push_back(x.back() + width);
  const size_t size = c.size() * times_larger;
  for (Field *field : {&large.density, &large.pressure, &large.b[0], &large.b[1], &large.b[2]}) {
    if (!field->empty()) field->resize(size);
  }
  large = rearranged(c, large, [&](Index cell) {
    return Index{std::min(cell[0], own - 1), cell[1], cell[2]};
  });
  Field kind(size);
  const Field dice = noise(size, own);
  for (size_t n = 0; n < size; ++n) {
    const int i = large.index(n)[0];
    kind[n] = i == own ? RKLC_CELL_INSULATING : RKLC_CELL_GAS;
    if (i < own) continue;
    large.density[n] = 100;
    large.pressure[n] = 100 * temperature * (1 + roughness * dice[n]);
  }
  const Solver s(large);
  check(rklc_bind(s, RKLC_CELL_KIND, kind.data(), large.strides().data()));
  s.evolve(tau);
  return rearranged(large, c, [](Index cell) { return cell; });
}

Field advance_in_random_layout(const Recipe &r, Case c, double tau) {
  const Solver s(c);
  std::array<Field, 5> memory;
  const Field *sources[] = {&c.density, &c.b[0], &c.b[1], &c.b[2], &c.pressure};
  const int fields[] = {RKLC_DENSITY, RKLC_B1, RKLC_B2, RKLC_B3, RKLC_PRESSURE};
  std::array<ptrdiff_t, 3> stride{};
  double *first = nullptr;
  const auto element = [&](size_t n) -> double & {
    const Index cell = c.index(n);
    return first[std::inner_product(cell.begin(), cell.end(), stride.begin(), ptrdiff_t{0})];
  };
  for (int f = 0; f < 5; ++f) {
    if (sources[f]->empty()) continue;
    const Field dice = noise(8, r.seed + 60 + f);
    Index order{0, 1, 2};
    std::sort(order.begin(), order.end(), [&](int a, int b) { return dice[a] < dice[b]; });
    ptrdiff_t span = dice[6] > 0 ? 3 : 1, origin = 0;
    for (const int d : order) {
      stride[d] = dice[3 + d] > 0.3 ? -span : span;
      if (stride[d] < 0) origin += (c.cells()[d] - 1) * span;
      span *= c.cells()[d] + (dice[7] > 0 ? 2 : 0);
    }
    memory[f].assign(span, std::nan(""));
    first = &memory[f][origin];
    for (size_t n = 0; n < c.size(); ++n) element(n) = (*sources[f])[n];
    check(rklc_bind(s, fields[f], first, stride.data()));
  }
  s.evolve(tau);
  for (size_t n = 0; n < c.size(); ++n) c.pressure[n] = element(n);  // the last field bound
  return c.pressure;
}

}  // namespace support
