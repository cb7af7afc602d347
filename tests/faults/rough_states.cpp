// Valid states on which conduction modules are known to blow up, stall or add energy.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// With B across grad T the flux vanishes, but the operator's eigenvalues do not.
TEST(RoughStates, NoiseAlongAFieldAcrossTheGradientDecays) {
  for (const char *bounds : {"on", "off"}) {
    for (const char *saturation : {"on", "off"}) {
      Case start = unit_box(2, 128);
      start.options = {{"bounds", bounds}, {"saturation", saturation}};
      start.set_field({1, 0, 0});
      start.set_temperature([](const Point &x) { return 1 + 0.5 * std::sin(2 * kPi * x[1]); });
      const Field smooth = start.pressure, ripple = noise(start.size(), 1);
      for (size_t n = 0; n < start.size(); ++n) start.pressure[n] += 1e-8 * ripple[n];

      const Case end = evolved(start, 2e-2, 10);
      EXPECT_LT(mean_difference(end.pressure, smooth),
                0.3 * mean_difference(start.pressure, smooth));
      EXPECT_EQ(broken_guarantee(start, end), "");
    }
  }
}

TEST(RoughStates, AHotDiscInThinGasIsAffordableAndRight) {
  for (const char *saturation : {"on", "off"}) {
    SCOPED_TRACE(saturation);
    Case start = disc(128);
    start.options["saturation"] = saturation;
    Case end = start, fine = start;
    EXPECT_LT(Solver(end).evolve(2e-3, 2), 2e4);  // stages
    EXPECT_EQ(broken_guarantee(start, end), "");

    fine.options["integrator"] = "subcycle";
    const Field exact = evolved(fine, 2e-3, 200).temperature();
    EXPECT_LT(mean_difference(end.temperature(), exact),
              0.05 * mean_difference(start.temperature(), exact));
  }
}

TEST(RoughStates, AHundredfoldRingStaysAboveItsFloor) {
  for (const char *transverse : {"centred", "mc", "adaptive", "symmetric"}) {
    Case start = ring(100, 10, 0.1);
    start.options["transverse"] = transverse;
    Case c = start;
    const Solver s(c);
    for (int step = 0; step < 22; ++step) {
      s.evolve(0.1 / 22);
      ASSERT_GE(lowest(c.pressure), 0.1 - 1e-14) << transverse << ", step " << step;
    }
    EXPECT_EQ(broken_guarantee(start, c), "") << transverse;
    EXPECT_LT(highest(c.pressure), 5) << transverse;
  }
}

// Without bounds, so that a dt_p made from coordinate spacings cannot hide behind retries.
TEST(RoughStates, NarrowCellsNearAnAxisAreStable) {
  Case polar(RKLC_POLAR, {axis(24, 0.01, 1), axis(48, 0, 2 * kPi)});
  polar.sides[1][0].kind = polar.sides[1][1].kind = RKLC_PERIODIC;
  Case ball(RKLC_SPHERICAL, {axis(8, 0, 1), axis(12, 0, kPi), axis(12, 0, 2 * kPi)});
  ball.sides[2][0].kind = ball.sides[2][1].kind = RKLC_PERIODIC;
  for (Case start : {polar, ball}) {
    start.options["saturation"] = "off";
    const Field ripple = noise(start.size(), 2);
    for (size_t n = 0; n < start.size(); ++n) start.pressure[n] += 0.5 * ripple[n];
    const Case guarded = evolved(start, 1e-2, 4);
    EXPECT_EQ(broken_guarantee(start, guarded), "");

    start.options["bounds"] = "off";
    const Case bare = evolved(start, 1e-2, 16);
    EXPECT_EQ(broken_guarantee(start, bare), "");
    EXPECT_LT(misplaced_energy(guarded, bare), 0.05 * misplaced_energy(start, bare));
  }
}

// A hot wall heats cold gas, whose conductivity then grows beyond the first stage count.
TEST(RoughStates, ARejectedStepLeavesNothingInTheFluxTotals) {
  Case start = tangle(32);
  start.sides[0] = {Side{RKLC_TEMPERATURE, 8}, Side{RKLC_OUTFLOW}};
  start.options = {{"face_energy", "on"}, {"saturation", "off"}};
  Case c = start;
  const Solver s(c);
  s.evolve(5e-3);
  ASSERT_GT(s.stat("retries"), 0);
  EXPECT_NEAR(c.energy() - start.energy(), s.stat("boundary_energy"), 1e-12 * c.energy());
  EXPECT_LT(unexplained_energy(start, c, s), 1e-12);
}

TEST(RoughStates, TheFluxAcrossAStepNeverExceedsTheSaturatedFlux) {
  const double q = 5 * 0.3 * std::pow(1000, 1.5), tau = 1e-5;
  for (const double strength : {0.0, 1.0, 1e-30}) {
    for (const double hot_side : {-1.0, 1.0}) {
      SCOPED_TRACE(testing::Message() << "B = " << strength << ", hot side " << hot_side);
      Case c(RKLC_CARTESIAN, {axis(32, -1, 1), axis(4, 0, 1)});
      c.exponent = 2.5;
      c.options["face_energy"] = "on";
      c.set_temperature([&](const Point &x) { return x[0] * hot_side > 0 ? 1000 : 1; });
      if (strength > 0) c.set_field({strength, 0, 0});
      const Solver s(c);
      const auto peak = [](const Field &f) { return max_difference(f, Field(f.size())); };
      check(rklc_compute_heat_flux(s, 0));
      const double flux = peak(s.heat_flux(0, RKLC_AT_FACES));
      EXPECT_LE(flux, q);
      EXPECT_GT(flux, 0.99 * q);  // q is that of the hot side, where the heat comes from
      s.evolve(tau);
      EXPECT_LE(peak(s.face_energy(0)), q * tau);
      EXPECT_GT(peak(s.face_energy(0)), 0.9 * q * tau);
    }
  }
}

}  // namespace
}  // namespace support
