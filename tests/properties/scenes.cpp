#include "scenes.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "random_case.h"
#include "support/setups.h"

namespace support {
namespace {

// From low to high, evenly in the logarithm, for a die from -1 to 1.
double between(double low, double high, double die) {
  return low * std::pow(high / low, (die + 1) / 2);
}

// The standard fixes this engine's numbers, but not those of its distributions.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int below(unsigned count) { return static_cast<int>(engine_() % count); }
  bool one_in(unsigned count) { return below(count) == 0; }
  double share() { return std::ldexp(static_cast<double>(engine_()) + 0.5, -32); }
  double spread(double low, double high) { return between(low, high, 2 * share() - 1); }

 private:
  std::mt19937 engine_;
};

// The cells' centres as shares of the box, with a half along each unused axis.
Point in_box(const Case &c, const Point &x) {
  Point unit{0.5, 0.5, 0.5};
  for (int d = 0; d < c.ndim(); ++d) unit[d] = x[d] - c.faces[d].front();
  return unit;
}

Case draw_grid(Dice &dice) {
  const int geometry = dice.one_in(2) ? RKLC_CARTESIAN : dice.below(4);
  const int ndim =
      std::min(std::array{1, 2, 2, 2, 2, 3}[dice.below(6)], geometry == RKLC_CYLINDRICAL ? 2 : 3);
  const double cells = std::array{16, 8, 4}[ndim - 1] * dice.spread(1, ndim == 1 ? 8 : 2.3);
  const Point low{geometry != RKLC_CARTESIAN && dice.one_in(2) ? 0.5 : 0,
                  geometry == RKLC_SPHERICAL ? 0.6 : 0, 0};
  std::vector<std::vector<double>> axes;
  for (int d = 0; d < ndim; ++d) {
    const auto count = static_cast<int>(cells * dice.spread(0.6, 1.2));
    axes.push_back(axis(count, low[d], low[d] + 1, dice.one_in(4) ? dice.spread(0.3, 3) : 1));
  }
  return {geometry, axes};
}

// 1 within the bodies and 0 outside them. They are a half-space or a slab whose normal has this
// angle, a ball, a cube, or many lumps.
Field draw_bodies(Dice &dice, const Case &c, double angle) {
  const int shape = dice.below(5);
  const double edge = dice.one_in(2) ? 1e-9 : dice.spread(0.3, 3) / c.cells()[0];
  const double radius = dice.spread(0.08, 0.4), phase = 6 * dice.share();
  const Point centre{0.2 + 0.6 * dice.share(), c.ndim() > 1 ? 0.2 + 0.6 * dice.share() : 0.5, 0.5};
  return c.sample([&](const Point &position) {
    const Point u = in_box(c, position);
    const double x = u[0] - centre[0], y = u[1] - centre[1], z = u[2] - centre[2];
    const double height = x * std::cos(angle) + y * std::sin(angle);
    const std::array outside{
        height, std::abs(height) - radius / 2, std::hypot(x, y, z) - radius,
        std::max({std::abs(x), std::abs(y), std::abs(z)}) - radius,
        (std::sin(11 * x + phase) * std::cos(9 * y + 2 * phase) * std::cos(5 * z) + 0.4) / 10};
    return 0.5 - 0.5 * std::tanh(outside.at(shape) / edge);
  });
}

// None, uniform, grazing a plane whose normal has this angle, circular, or tangled.
void draw_field(Dice &dice, double normal, Case &c) {
  const int kind = dice.below(5);
  const double angle = kind == 1 ? kPi * dice.share() : normal + kPi / 2 + dice.spread(0.02, 0.5);
  const double third = dice.one_in(2) ? 0 : dice.share();
  if (kind == 0) return;
  c.set_field([&](const Point &position) -> Point {
    const Point x = in_box(c, position);
    if (kind < 3) return {std::cos(angle), std::sin(angle), third};
    if (kind == 3) return {0.5 - x[1], x[0] - 0.5, third / 4};
    return {0.3 - std::sin(2 * kPi * x[1] + 9 * angle), 0.2 + std::sin(4 * kPi * x[0]), third};
  });
}

// For the gas at T = 1 and a density of 1.
void draw_conduction(Dice &dice, double free_path_in_cells, Case &c) {
  c.kappa_par = 1.5 * free_path_in_cells / c.cells()[0];
  c.exponent = dice.one_in(3) ? 0 : 2.5;
  c.options["saturation"] = dice.one_in(5) ? "off" : "on";
  c.options["transverse"] = dice.one_in(3) ? "symmetric" : "centred";
}

}  // namespace

Scene collisionless_step(unsigned seed) {
  const Field dice = noise(9, seed);
  const int across = static_cast<int>(between(6, 14, dice[0]));
  const int along = static_cast<int>(between(3, 9, dice[1]));
  const double aspect = between(0.25, 4, dice[2]), cold = 1 / between(1.2, 1000, dice[3]);
  Case c(RKLC_CARTESIAN, {axis(across, 0, across), axis(along, 0, along * aspect)});
  c.kappa_par = between(1e3, 3e4, dice[4]);
  c.kappa_perp = dice[5] > 0 ? 0.03 * c.kappa_par : 0;
  c.exponent = dice[6] > 0 ? 2.5 : 0;
  c.set_field({between(0.04, 0.6, dice[7]) / aspect, 1, 0});
  c.set_temperature([&](const Point &x) { return 2 * x[0] < across - 0.5 ? cold : 1; });
  return {c, between(0.1, 2, dice[8])};
}

Scene clouds(unsigned seed) {
  Dice dice(seed);
  Case c = draw_grid(dice);
  const double angle = dice.one_in(2) ? 0 : kPi * dice.share();
  const Field body = draw_bodies(dice, c, angle), ripple = noise(c.size(), seed);
  const double contrast = dice.spread(1.3, 1e4), body_density = dice.spread(1e-3, 1e3);
  const double roughness = dice.one_in(3) ? dice.spread(0.01, 0.3) : 0;
  const bool hot = dice.one_in(2);
  const int balance = dice.below(3);  // even density, even pressure, or neither
  for (size_t n = 0; n < c.size(); ++n) {
    const double t = std::pow(contrast, hot ? body[n] - 1 : -body[n]);
    const double unbalanced = std::pow(body_density, body[n]) / std::min(body_density, 1.0);
    c.density[n] = std::array{1.0, 1 / t, unbalanced}.at(balance);
    c.pressure[n] = c.density[n] * t * (1 + roughness * ripple[n]);
  }
  draw_field(dice, angle, c);
  draw_conduction(dice, dice.spread(0.3, 1e4), c);
  if (dice.one_in(3)) c.kappa_perp = c.kappa_par * dice.spread(1e-3, 0.1);
  const int sides = dice.below(4);
  if (sides == 0 && c.geometry == RKLC_CARTESIAN) c.set_periodic();
  if (sides == 1) c.sides[0][1] = {RKLC_TEMPERATURE, std::pow(contrast, -dice.share())};

  // Saturated heat moves at the square root of T.
  const double crossing = 1 / (c.cells()[0] * std::sqrt(highest(c.temperature())));
  const double tau =
      dice.one_in(2) ? dice.spread(0.06, 0.6) * crossing : dice.spread(1, 3000) * Solver(c).dt();
  return {c, std::min({tau, 3e4 * shortest_dt(c), 1e6 * crossing})};
}

Scene thin_layer(unsigned seed) {
  Dice dice(seed);
  const int ndim = dice.one_in(2) ? 2 : 3;
  const double most_cells = ndim == 2 ? 16 : 8;
  std::vector<std::vector<double>> axes(ndim);
  for (std::vector<double> &faces : axes) {
    const auto count = static_cast<int>(dice.spread(4, most_cells));
    faces = axis(count, 0, 1);
  }
  Case c(RKLC_CARTESIAN, axes);
  const int first = dice.one_in(2) ? 0 : dice.below(c.cells()[0] - 1);
  const int last = first + (dice.one_in(4) ? 1 : 0);
  const double contrast = dice.spread(1.1, 1e4), roughness = dice.spread(0.03, 0.3);
  const bool hot = !dice.one_in(4), even_pressure = dice.one_in(2);
  const Field ripple = noise(c.size(), seed);
  for (size_t n = 0; n < c.size(); ++n) {
    const int i = c.index(n)[0];
    const double t = (i >= first && i <= last) == hot ? 1 : 1 / contrast;
    c.density[n] = even_pressure ? 1 / t : 1;
    c.pressure[n] = c.density[n] * t * (1 + roughness * ripple[n]);
  }
  c.set_field({dice.spread(0.01, 0.5), 1, dice.one_in(2) ? 0 : dice.share()});
  draw_conduction(dice, dice.spread(0.3, 1e3), c);
  if (dice.one_in(3)) c.set_periodic();
  return {c, std::min(dice.spread(30, 1e4) * Solver(c).dt(), 3e4 * shortest_dt(c))};
}

Scene isothermal_lines(unsigned seed) {
  Dice dice(seed);
  const auto cells = static_cast<int>(dice.spread(9, 20));
  const auto rows = static_cast<int>(cells * dice.spread(0.7, 1.4));
  Case c(RKLC_CARTESIAN, {axis(cells, 0, 1), axis(rows, 0, 1)});
  const bool circles = dice.one_in(2);
  const double kx = 1 + dice.below(2), ky = 1 + dice.below(2), phase = 6 * dice.share();
  const double contrast = 1 + dice.spread(0.03, 30), sharpness = dice.spread(0.3, 10);
  if (!circles) c.set_periodic();
  c.set_field([&](const Point &x) {
    return circles ? Point{0.5 - x[1], x[0] - 0.5, 0} : Point{ky, -kx, 0};
  });
  const Field t = c.sample([&](const Point &x) {
    const double wave = std::sin(phase + (circles ? 6 * kx * std::hypot(x[0] - 0.5, x[1] - 0.5)
                                                  : 2 * kPi * (kx * x[0] + ky * x[1])));
    return std::pow(contrast, (std::tanh(sharpness * wave) / std::tanh(sharpness) - 1) / 2);
  });
  if (dice.one_in(2))
    std::transform(t.begin(), t.end(), c.density.begin(), [](double x) { return 1 / x; });
  c.set_temperature(t);
  draw_conduction(dice, dice.spread(1, 1e4), c);
  if (dice.one_in(2)) c.options["transverse"] = "symmetric";
  return {c, std::min(dice.spread(10, 3e4) * Solver(c).dt(), 1e5 * shortest_dt(c))};
}

}  // namespace support
