// The choice of steps: their cost in steady gas, their continuity, and the tolerance.
#include <algorithm>

#include "common.h"

namespace support {
namespace {

Case between_two_walls(double degrees, double cold, int other_sides) {
  Case c = unsaturated(closed_box(2, 16));
  c.set_field(at_degrees(degrees));
  c.sides[0] = {Side{RKLC_TEMPERATURE, 1}, Side{RKLC_TEMPERATURE, cold}};
  c.sides[1] = {Side{other_sides}, Side{other_sides}};
  return c;
}

const char *name_of_sides(int kind) { return kind == RKLC_PERIODIC ? "periodic" : "mirrors"; }

// With periodic sides every field line joins the walls, and the steady T is linear.
TEST(Steps, SlowTwoMillionExplicitStepsFitInOneAdvance) {
  for (const int sides : {RKLC_PERIODIC, RKLC_MIRROR}) {
    Case c = between_two_walls(30, 0.01, sides);
    const Solver s(c);
    // The limiter acts where a mirror meets the cold wall, and that shortens the steps.
    at_most(label(name_of_sides(sides), ": stages for each dt_p"), s.evolve(2e6 * s.dt()) / 2e6,
            sides == RKLC_MIRROR ? 1 : 0.12);
    if (sides == RKLC_MIRROR) continue;
    const Field exact = c.sample([](const Point &x) { return 1 - 0.99 * x[0]; });
    at_most("distance from the steady state", max_difference(c.pressure, exact), 1e-6);
  }
}

TEST(Steps, SteadyGasTakesATenthOfAStageForEachExplicitStep) {
  for (const int sides : {RKLC_PERIODIC, RKLC_MIRROR}) {
    Case c = between_two_walls(70, 0.1, sides);
    const Solver s(c);
    const double tau = 1e4 * s.dt();
    s.evolve(5 * tau, 5);
    at_most(label(name_of_sides(sides), ": stages for each dt_p"), s.evolve(tau) / 1e4, 0.12);
  }
}

struct DenseDisc {
  double density = 10, temperature = 0.5, kappa = 10;

  Field temperature_at_the_end() const {
    Case c = closed_box(2, 32, -1, 1);
    const auto inside = [](const Point &x) { return std::hypot(x[0] - 0.4, x[1]) < 0.3; };
    c.density = c.sample([&](const Point &x) { return inside(x) ? density : 1; });
    c.set_temperature([&](const Point &x) { return inside(x) ? temperature : 1; });
    c.set_field(round_the_origin);
    c.kappa_par = kappa;
    c.exponent = 2.5;
    c.options["transverse"] = "symmetric";
    return evolved(c, 0.2, 20).temperature();
  }
};

// The number of steps is whole, so the answer does jump, but by far less than the tolerance.
constexpr double kLargestJump = 0.005;

TEST(Steps, TheAnswerIsContinuousAtADensityRatioOfTen) {
  at_most("change in T from a ratio of 9.999 to 10.001",
          max_difference(DenseDisc{9.999}.temperature_at_the_end(),
                         DenseDisc{10.001}.temperature_at_the_end()),
          kLargestJump);
}

// Halves an interval of an input again and again, keeping the half over which the answer changes
// more. A jump is what remains.
double jump_within(double DenseDisc::*input, double low, double high) {
  const auto answer = [&](double value) {
    DenseDisc disc;
    disc.*input = value;
    return disc.temperature_at_the_end();
  };
  Field at_low = answer(low), at_high = answer(high);
  for (int halving = 0; halving < 12; ++halving) {
    const double middle = std::sqrt(low * high);
    const Field at_middle = answer(middle);
    const bool lower = max_difference(at_low, at_middle) > max_difference(at_middle, at_high);
    (lower ? high : low) = middle;
    (lower ? at_high : at_low) = at_middle;
  }
  return max_difference(at_low, at_high);
}

TEST(Steps, SlowTheAnswerIsContinuousInEveryInput) {
  const auto judge = [](const char *name, double DenseDisc::*input, double low, double factor) {
    Field jumps;
    for (int part = 0; part < 4; ++part, low *= factor)
      jumps.push_back(jump_within(input, low, low * factor));
    at_most(label("largest jump in T as the ", name, " changes"), highest(jumps), kLargestJump);
  };
  judge("density", &DenseDisc::density, 1, 3.1);
  judge("temperature", &DenseDisc::temperature, 0.02, 3.1);
  judge("conductivity", &DenseDisc::kappa, 0.1, 4.5);
}

TEST(Steps, TheCeilingCostsLessThanTheTolerance) {
  Case c = closed_box(2, 16, -1, 1);
  c.set_field(round_the_origin);
  c.set_temperature([](const Point &x) { return x[0] > 0 ? 1 : 0.3; });
  c.kappa_par = 3000;
  c.exponent = 2.5;
  const double duration = 11 * 0.154 / 8;
  const Case capped = evolved(c, duration, 11);
  c.options["ceiling"] = "off";
  at_most("worst cell's distance from ceiling = off",
          worst_local_error(capped, evolved(c, duration, 11)), 0.05);
}

// The answer is that of the grid's own equations, so all of the error is that of the steps.
TEST(Steps, TheErrorOfAFaintWaveFallsWithTheTolerance) {
  for (const double amplitude : {1e-6, 0.1}) {
    for (const char *tolerance : {"1e-4", "1e-5", "1e-6", "1e-7"}) {
      Case c = sine_wave(1, 32, amplitude);
      c.options["tolerance"] = tolerance;
      const double decay = std::exp(-0.02 / 1.5 * std::pow(64 * std::sin(kPi / 32), 2));
      const Field exact = sine_wave(1, 32, amplitude * decay).pressure;
      at_most(label("amplitude ", amplitude, ": error over the range of T"),
              max_difference(evolved(c, 0.02).pressure, exact) / (2 * amplitude),
              std::stod(tolerance));
    }
  }
}

// The cell of least density sets dt_p.
void expect_stiffest_cell_is_named(const Index &cells, const Index &offset, const Index &stiffest) {
  Case c = unsaturated(
      {RKLC_CARTESIAN,
       {axis(cells[0], 0, cells[0]), axis(cells[1], 0, cells[1]), axis(cells[2], 0, cells[2])}});
  c.density[c.offset(stiffest)] = c.pressure[c.offset(stiffest)] = 0.01;
  const Solver s(c);
  for (int d = 0; d < 3; ++d)
    check(rklc_set_real(s, label("cell_offset", d + 1).c_str(), offset[d]));
  s.evolve(s.dt());
  for (int d = 0; d < 3; ++d) {
    const int right = offset[d] + stiffest[d];
    at_most(label("distance of dt_cell", d + 1, " from ", right),
            std::abs(s.stat(label("dt_cell", d + 1).c_str()) - right), 0);
  }
}

TEST(Steps, TheStiffestCellIsNamedFarAlongAnyAxis) {
  for (const Index &offset : {Index{200000, 0, 0}, {0, 3000000, 0}, {200000, 300000, 400000}})
    expect_stiffest_cell_is_named({4, 4, 5}, offset, {1, 2, 3});
}

TEST(Steps, SlowTheStiffestCellIsNamedInAVeryLongBlock) {
  expect_stiffest_cell_is_named({200003, 3, 4}, {}, {200001, 2, 3});
}

}  // namespace
}  // namespace support
