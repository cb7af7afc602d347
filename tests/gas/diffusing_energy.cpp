// An energy that diffuses itself, as that of cosmic rays does.
#include <gtest/gtest.h>

#include "gas/diffusing.h"
#include "gas/refusal.h"
#include "support/setups.h"

namespace support {
namespace {

// Returns the stages.
double diffuse(Case &c, double duration, int steps = 1) {
  const Solver s(c);
  bind_as_diffusing(s, c);
  return s.evolve(duration, steps);
}

TEST(DiffusingEnergy, AWaveDecaysAtItsDiffusivityAlongTheField) {
  const auto wave = [](double time) {
    const double decay = std::exp(-50 * 0.36 * 4 * kPi * kPi * time);
    return [=](const Point &x) { return 2 + decay * std::sin(2 * kPi * x[0]); };
  };
  Case c = unit_box(2, 48);
  c.kappa_par = 50;  // the flux of a gas would be saturated
  c.set_field(Point{0.6, 0.8, 0});
  c.pressure = c.sample(wave(0));
  diffuse(c, 1e-3, 20);
  EXPECT_LT(max_difference(c.pressure, c.sample(wave(1e-3))), 2e-3);
}

TEST(DiffusingEnergy, TheSettingsOfAGasChangeNothing) {
  Case plain = tangle(12), other = plain;
  diffuse(plain, 0.01);
  other.gamma = 1.1;
  other.options = {{"temperature_scale", "7"}, {"phi", "1e-3"}};
  const Solver s(other);
  bind_as_diffusing(s, other);
  Field unread(other.size(), NAN);
  for (const int field : {RKLC_DENSITY, RKLC_PHI_FACTOR})
    check(rklc_bind(s, field, unread.data(), other.strides().data()));
  s.evolve(0.01);
  EXPECT_EQ(other.pressure, plain.pressure);
  EXPECT_NE(other.pressure, tangle(12).pressure);
}

TEST(DiffusingEnergy, WhatCannotBeMeantIsRefused) {
  Case c = tangle(8);
  const Solver s(c);
  bind_as_diffusing(s, c);
  for (const int field : {RKLC_MEAN_MASS, RKLC_GAS_TEMPERATURE, RKLC_HEAT_CAPACITY}) {
    check(rklc_bind(s, field, c.density.data(), c.strides().data()));
    expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_SETUP, {"is its own temperature"});
    check(rklc_unbind(s, field));
  }
  expect_error(rklc_bind(s, RKLC_TOTAL_ENERGY, c.density.data(), c.strides().data()),
               RKLC_ERROR_SETUP, {"diffusing energy is bound already"});
  for (const double value : {-1e-9, HUGE_VAL, std::nan("")}) {
    c.pressure[9] = value;
    expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_DATA,
                 {"diffusing energy is", "(1, 1, 0)", "0 or more"});
  }
}

TEST(DiffusingEnergy, AllBlocksOrNoneMustHaveIt) {
  Case c = tangle(8);
  Blocks blocks(c, {{{4}, {}, {}}});
  bind_as_diffusing(blocks.solvers[0], c);
  expect_error(blocks.run(RKLC_TASK_ADVANCE, 0, 0.01), RKLC_ERROR_SETUP, {"RKLC_DIFFUSING_ENERGY"});
}

TEST(DiffusingEnergy, AGasMayNotHaveAWallAtZero) {
  Case c(RKLC_CARTESIAN, {axis(8, 0, 1)});
  const Solver s(c);
  expect_error(rklc_set_boundary_temperature(s, 0, 0, 0), RKLC_ERROR_ARGUMENT, {"positive"});
  check(rklc_unbind(s, RKLC_PRESSURE));
  check(rklc_set_boundary_temperature(s, 0, 0, 0));
  check(rklc_bind(s, RKLC_PRESSURE, c.pressure.data(), c.strides().data()));
  expect_error(rklc_advance(s, 0, 0.01), RKLC_ERROR_SETUP, {"axis 0, side 0", "temperature of 0"});
}

}  // namespace
}  // namespace support
