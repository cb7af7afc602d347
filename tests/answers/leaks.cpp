// Heat must not cross the field. The limits that are not round numbers are 1.2 times what a
// separate NumPy program of the same scheme gives.
#include "common.h"

namespace support {
namespace {

// The integral of the rise in p over the cells that are denser than 2.
double pressure_gained_by_dense_gas(const Case &start, const Case &end) {
  double gain = 0;
  for (size_t n = 0; n < start.size(); ++n) {
    if (start.density[n] > 2)
      gain += (end.pressure[n] - start.pressure[n]) * start.volume(start.index(n));
  }
  return gain;
}

TEST(Leaks, ANarrowRidgeAlongTheFieldKeepsItsPeak) {
  Case c = unsaturated(unit_box(2, 128));
  c.set_field({2, 1, 0});
  c.set_temperature([](const Point &x) {
    const double distance = std::remainder(x[0] - 2 * x[1], 1) / std::sqrt(5);
    return 1 + std::exp(-std::pow(distance / 0.05, 2));
  });
  const double peak = highest(c.pressure), stages = Solver(c).evolve(0.3);
  at_most("fall of the peak", peak - highest(c.pressure), 0.011);
  at_most("stages", stages, 889);
}

TEST(Leaks, ACloudWrappedInFieldLinesStaysCold) {
  Case c = closed_box(2, 32, -2, 2);
  c.density = c.sample(
      [](const Point &x) { return 1 + 49.5 * (1 - std::tanh(16 * (std::hypot(x[0], x[1]) - 1))); });
  c.set_field(round_the_origin);
  c.kappa_par = 0.3;
  c.exponent = 2.5;
  at_most("integral of p gained", pressure_gained_by_dense_gas(c, evolved(c, 1, 40)), 0.0172);
}

// The field crosses the slab's faces at 60 degrees to their normal, and a 1-D solution gains an
// energy of 0.021. An edge that is one cell wide gains more, and converges slowly.
TEST(Leaks, ASharpObliqueSlabGainsLittleMoreThanItShould) {
  for (const auto &[cells, limit] : {std::pair{64, 0.0343}, {128, 0.0335}, {256, 0.0313}}) {
    Case c = unit_box(2, cells);
    c.density =
        c.sample([](const Point &x) { return std::fmod(x[0] + 2 * x[1], 1) < 0.5 ? 100 : 1; });
    c.set_field(at_degrees(std::atan(2) * 180 / kPi + 60));
    c.exponent = 2.5;
    const double gain = 1.5 * pressure_gained_by_dense_gas(c, evolved(c, 0.008));
    at_most(label(cells, "^2: energy gained"), gain, limit);
    at_least(label(cells, "^2: energy gained"), gain, 0.02);
  }
}

// A ring of hot gas on circular field lines, in one advance of 2,000 dt_p.
TEST(Leaks, ARingSpreadsRoundItsCircleInFewStages) {
  for (const auto &[cold, most_stages] : {std::pair{10.0, 439}, {0.1, 1641}}) {
    Case c = ring(64, 12, cold);
    const double stages = Solver(c).evolve(1);
    const Field exact = c.sample([floor = cold](const Point &x) {
      return floor + (12 - floor) / 2 * (ring_solution(x, 1) - 10);
    });
    at_most(label("in gas at ", cold, ": mean error over the jump"),
            mean_difference(c.pressure, exact) / (12 - cold), 0.0052);
    at_most(label("in gas at ", cold, ": stages"), stages, most_stages);
  }
}

// Magnetic islands, after Chacon, del-Castillo-Negrete & Hauck (2014, J. Comput. Phys. 272, 719).
// B follows the contours of psi, and a source keeps T = 1 + psi steady whatever kappa_par is.
double island_ripple(const Point &x) {
  return 0.5 * std::sin(2 * kPi * x[0]) * std::cos(2 * kPi * x[1]);
}

void expect_islands_stay(bool held_cells, double most_drift, double most_stages) {
  const int rim = held_cells ? 1 : 0;
  Case c = unsaturated(
      {RKLC_CARTESIAN, {axis(32 + 2 * rim, -rim / 32.0, 1 + rim / 32.0), axis(32, 0, 1)}});
  c.gamma = 2;
  c.kappa_par = 1e4;
  c.kappa_perp = 1;
  c.set_periodic();
  c.sides[0] = {Side{RKLC_TEMPERATURE, 1}, Side{RKLC_TEMPERATURE, 2}};
  if (held_cells) c.sides[0] = {};
  c.set_temperature([](const Point &x) { return 1 + x[0] + island_ripple(x); });
  c.set_field([](const Point &x) {
    const double u = 2 * kPi * x[0], v = 2 * kPi * x[1];
    return Point{-kPi * std::sin(u) * std::sin(v), -1 - kPi * std::cos(u) * std::cos(v), 0};
  });
  const auto outside = [](const Point &x) { return x[0] < 0 || x[0] > 1; };
  Field kinds =
      c.sample([&](const Point &x) { return outside(x) ? RKLC_CELL_HELD : RKLC_CELL_GAS; });
  const Field start = c.pressure, source = c.sample([&](const Point &x) {
    return outside(x) ? 0 : 8 * kPi * kPi * island_ripple(x);
  });

  const Solver s(c);
  if (held_cells) bind_cells(s, RKLC_CELL_KIND, kinds, c);
  const double tau = 2e-4;
  const auto heat_for_half_a_step = [&] {
    for (size_t n = 0; n < c.size(); ++n) c.pressure[n] += tau / 2 * source[n];
  };
  double stages = 0;
  for (int step = 0; step < 250; ++step) {
    heat_for_half_a_step();
    stages += s.evolve(tau);
    heat_for_half_a_step();
  }
  at_most("worst cell's change over the range", drift(start, c.pressure), most_drift);
  at_most("stages", stages, most_stages);
}

TEST(Leaks, SlowIslandsBetweenWallsStay) { expect_islands_stay(false, 0.05, 150000); }
TEST(Leaks, SlowIslandsBetweenHeldCellsStay) { expect_islands_stay(true, 0.0216, 140400); }

}  // namespace
}  // namespace support
