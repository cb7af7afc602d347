// An advance that one pass cannot be trusted with is taken again, and only the last pass counts.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// A front that needs many super-steps, from a hot wall into cold gas.
Case driven_front() {
  Case c(RKLC_CARTESIAN, {axis(48, 0, 1), axis(6, 0, 0.125)});
  c.kappa_par = 0.1;
  c.exponent = 2.5;
  c.options = {{"face_energy", "on"}, {"saturation", "off"}};
  c.sides[0][0] = {RKLC_TEMPERATURE, 1};
  c.set_field({1, 0.3, 0});
  c.set_temperature([](const Point & /*x*/) { return 1e-3; });
  return c;
}
constexpr double kFrontTime = 2;

TEST(Passes, SmoothGasTakesOne) {
  for (const char *tolerance : {"0.05", "0.002"}) {
    Case c = tangle(96);
    c.options["tolerance"] = tolerance;
    const Solver s(c);
    s.evolve(20 * s.dt());
    EXPECT_EQ(s.stat("passes"), 1);
    EXPECT_EQ(s.stat("pass_difference"), 0);
  }
}

// The cell beside the boundary rightly passes all its neighbours, which is no sign of an error.
TEST(Passes, AGivenFluxTakesOneOfFewSteps) {
  for (const double flux : {3.0, -1.0}) {
    Case c(RKLC_CARTESIAN, {axis(16, 0, 1)});
    c.options["saturation"] = "off";
    const Solver s(c);
    check(rklc_set_boundary_flux(s, 0, 0, flux));
    s.evolve(0.1);
    EXPECT_GT(std::abs(c.temperature()[0] - 1), 0.2);
    EXPECT_EQ(s.stat("passes"), 1);
    EXPECT_LT(s.stat("super_steps"), 8);
  }
}

TEST(Passes, OnlyTheLastCountsInTheEnergies) {
  const Case start = driven_front();
  Case c = start;
  const Solver s(c);
  s.evolve(kFrontTime);
  EXPECT_GT(s.stat("passes"), 1);
  EXPECT_GT(s.stat("pass_difference"), 0);
  EXPECT_LE(s.stat("pass_difference"), 0.0125);
  EXPECT_LT(unexplained_energy(start, c, s), 1e-12);
  EXPECT_NEAR(s.stat("boundary_energy") / (c.energy() - start.energy()), 1, 1e-12);
}

TEST(Passes, BlocksGiveTheSameBits) {
  Case c = driven_front();
  const Field whole = evolved(c, kFrontTime).pressure;
  Blocks blocks(c, {{{7, 30}, {2}, {}}});
  blocks.evolve(kFrontTime);
  EXPECT_GT(blocks.solvers[0].stat("passes"), 1);
  EXPECT_EQ(max_difference(c.pressure, whole), 0);
}

// Thin gas among dense gas, which at this tolerance is confirmed however few its steps.
Case thin_cells() {
  Case c(RKLC_CARTESIAN, {axis(12, 0, 1), axis(12, 0, 1)});
  c.kappa_par = 0.1;
  c.options = {{"face_energy", "on"}, {"saturation", "off"}, {"tolerance", "0.015"}};
  c.set_field({std::cos(0.5), std::sin(0.5), 0});
  const Field dice = noise(c.size(), 3), ripple = noise(c.size(), 4);
  for (size_t n = 0; n < c.size(); ++n) {
    c.density[n] = dice[n] > 0.6 ? 1e-4 : 1;
    c.pressure[n] = c.density[n] * (1 + 0.3 * ripple[n]);
  }
  return c;
}

TEST(Passes, AWorkLimitThatFitsTheFirstNeverFailsTheAdvance) {
  for (const auto &[start, tau] : {std::pair{driven_front(), kFrontTime}, {thin_cells(), 0.01}}) {
    bool has_succeeded = false;
    double least_passes = INFINITY, most_passes = 0;
    for (int limit = 20; limit < 20000; limit += limit / 8) {
      Case c = start;
      c.options["work_limit"] = std::to_string(limit);
      const Solver s(c);
      const int status = rklc_advance(s, 0, tau);
      ASSERT_EQ(status, has_succeeded || status == RKLC_OK ? RKLC_OK : RKLC_ERROR_WORK_LIMIT);
      if (status != RKLC_OK) continue;
      has_succeeded = true;
      EXPECT_LE(s.stat("stages"), limit);
      EXPECT_LT(unexplained_energy(start, c, s), 1e-11) << limit;
      least_passes = std::min(least_passes, s.stat("passes"));
      most_passes = std::max(most_passes, s.stat("passes"));
    }
    EXPECT_EQ(least_passes, 1);
    EXPECT_GT(most_passes, 1);
  }
}

}  // namespace
}  // namespace support
