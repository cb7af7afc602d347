#include "module/scalar_operator.h"

namespace support {
namespace {

scalar::Rules rules_of(const Case &c, double ceiling) {
  using scalar::Scheme;
  const auto option = [&](const char *name, const char *otherwise) -> std::string {
    return c.options.count(name) != 0 ? c.options.at(name) : otherwise;
  };
  const bool bounds = option("bounds", "on") == "on", magnetised = !c.b[0].empty();
  const std::map<std::string, Scheme> schemes{
      {"centred", Scheme::centred},
      {"mc", Scheme::mc},
      {"adaptive", Scheme::adaptive},
      {"symmetric", Scheme::symmetric},
      {"auto", bounds ? Scheme::symmetric : Scheme::centred}};
  const Index cells = c.cells();
  const bool cross_terms = magnetised && std::count(cells.begin(), cells.end(), 1) < 2;
  return {.scheme = cross_terms ? schemes.at(option("transverse", "auto")) : Scheme::centred,
          .magnetised = magnetised,
          .limited = bounds && cross_terms,
          .saturated = option("saturation", "on") == "on",
          .floor = std::stod(option("limiter_floor", "0")),
          .ceiling = ceiling};
}

}  // namespace

ScalarOperator::ScalarOperator(const Case &c, const Extras &extras)
    : rules(rules_of(c, extras.ceiling)), case_(c), grid_(c), cells_(grid_.size) {
  Field gas_temperatures;
  scalar::for_cells(grid_.begin, grid_.end, [&](const Index &at) {
    const size_t n = c.offset(grid_.source(at));
    scalar::Cell &cell = cells_[grid_.at(at)];
    cell.open = extras.cell_kind.empty() || extras.cell_kind[n] != RKLC_CELL_INSULATING;
    cell.density = c.density[n];
    if (!extras.kappa_factor.empty()) cell.factor = extras.kappa_factor[n];
    if (cell.open) gas_temperatures.push_back(c.pressure[n] / c.density[n]);
    const double size = rules.magnetised ? std::hypot(c.b[0][n], c.b[1][n], c.b[2][n]) : 0;
    for (int d = 0; d < 3 && size > 0; ++d)
      cell.b[d] = (grid_.in_mirror(d, at[d]) ? -1 : 1) * c.b[d][n] / size;
  });
  if (c.options.count("bounds") != 0 && c.options.at("bounds") == "off") return;
  lowest_ = lowest(gas_temperatures);
  highest_ = highest(gas_temperatures);
}

std::array<Field, 3> ScalarOperator::heat_flux(const Field &temperature) {
  scalar::for_cells(grid_.begin, grid_.end, [&](const Index &at) {
    const Index from = grid_.source(at);
    scalar::Cell &cell = cells_[grid_.at(at)];
    cell.t = temperature[from[0] + grid_.cells[0] * (from[1] + grid_.cells[1] * from[2])];
    const double t = std::clamp(cell.t, lowest_, highest_), root = std::sqrt(t);
    const double power = case_.exponent == 2.5 ? t * t * root : std::pow(t, case_.exponent);
    cell.kappa_par = case_.kappa_par * power;
    cell.kappa_perp = case_.kappa_perp * power;
    cell.q = 5 * 0.3 * t * root;
  });
  const scalar::Fluxes fluxes(grid_, rules, cells_);
  std::array<Field, 3> out;
  for (int d = 0; d < grid_.ndim; ++d) {
    scalar::for_cells(scalar::moved({}, d, -1), grid_.cells,
                      [&](const Index &low) { out[d].push_back(fluxes.through(low, d)); });
  }
  return out;
}

Field ScalarOperator::rate(const Field &temperature) {
  const std::array<Field, 3> flux = heat_flux(temperature);
  Field out;
  out.reserve(temperature.size());
  scalar::for_cells({}, grid_.cells, [&](const Index &at) {
    double heating = 0;
    for (int d = 0; d < grid_.ndim; ++d) {
      const Index faces = scalar::moved(grid_.cells, d, 1);
      const auto below = [&](const Index &i) {
        return flux[d][i[0] + faces[0] * (i[1] + faces[1] * i[2])];
      };
      heating += (below(at) - below(scalar::moved(at, d, 1))) / grid_.width(d, at[d]);
    }
    out.push_back((case_.gamma - 1) * heating / cells_[grid_.at(at)].density);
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
