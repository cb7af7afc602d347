// The option tolerance controls each step's error. On these problems a whole advance meets it too.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// Each tolerance is met, the least gives the least error, and doing nothing would meet none.
void expect_tolerances(Case c, double steps_of_dt_p) {
  const double tau = steps_of_dt_p * Solver(c).dt();
  const Case exact = converged(c, tau, 2048);  // the smallest errors are below 1e-4
  EXPECT_GT(worst_local_error(c, exact), 0.1);
  Field errors;
  for (const char *tolerance : {"0.05", "0.01", "0.002"}) {
    c.options["tolerance"] = tolerance;
    errors.push_back(worst_local_error(evolved(c, tau), exact));
    EXPECT_LE(errors.back(), std::stod(tolerance));
  }
  EXPECT_LT(errors[2], std::min(errors[0], errors[1]));
}

TEST(Tolerance, HoldsForASpikeInADomainOfAnySize) {
  for (const int cells : {64, 16384}) {
    for (const char *integrator : {"auto", "rkl2", "rkl_sum", "rkg2", "rkc2", "rkl1", "aag"}) {
      Case c(RKLC_CARTESIAN, {axis(cells, 0, cells)});
      c.set_periodic();
      c.gamma = 2;
      c.options = {{"saturation", "off"}, {"integrator", integrator}};
      c.set_temperature([&](const Point &x) { return 2 + std::sin(2 * kPi * x[0] / cells); });
      c.pressure[cells / 2] += 1;
      EXPECT_LT(worst_local_error(evolved(c, 50), converged(c, 50)), 0.02)
          << integrator << ", " << cells;
    }
  }
}

TEST(Tolerance, HoldsRoundAColdCloud) {
  for (const char *transverse : {"centred", "symmetric"}) {
    for (const double steps : {30, 300}) {
      SCOPED_TRACE(testing::Message() << transverse << ", " << steps << " dt_p");
      Case c(RKLC_CARTESIAN, {axis(32, -1, 1), axis(32, -1, 1)});
      c.kappa_par = 0.01;
      c.exponent = 2.5;
      c.options["transverse"] = transverse;
      c.set_field({std::cos(0.5), std::sin(0.5), 0});
      c.density = c.sample([](const Point &x) { return std::hypot(x[0], x[1]) < 0.3 ? 1e3 : 1; });
      expect_tolerances(c, steps);
    }
  }
}

TEST(Tolerance, HoldsAtAFrontThatRunsIntoColdGas) {
  for (const char *saturation : {"on", "off"}) {
    Case c(RKLC_CARTESIAN, {axis(128, 0, 1)});
    c.kappa_par = 0.1;
    c.exponent = 2.5;
    c.options["saturation"] = saturation;
    c.set_temperature([](const Point &x) { return x[0] < 0.2 ? 1 : 1e-3; });
    expect_tolerances(c, 3000);
  }
}

TEST(Tolerance, HoldsForNoiseBesideDistantColdGas) {
  Case c = tangle(32);
  const Field ripple = noise(c.size(), 4);
  for (size_t n = 0; n < c.size(); ++n) c.pressure[n] *= 1 + 0.15 * ripple[n];
  c.density[0] *= 1e4;
  expect_tolerances(c, 40);
}

// A cloud cools gas whose mean free path is 150 times the box, so that the ceiling sets dt_p
// throughout.
TEST(Ceiling, LeavesCloudEvaporationRightAtEverySize) {
  static constexpr double kLength = 50 * 3.086e18, kKelvin = 0.6 * 1.66054e-24 / 1.380649e-16;
  const auto far_end = [&](int cells, const char *tolerance) {
    Case c(RKLC_CARTESIAN, {axis(cells, 0, kLength)});
    c.options["tolerance"] = tolerance;
    c.density = c.sample([](const Point &x) { return x[0] < kLength / 4 ? 1e-24 : 1e-27; });
    c.pressure.assign(cells, 1e-20 / kKelvin);
    const Solver s(c);
    check(rklc_set_spitzer(s, 1, 1, 1, 0.6, 1));
    EXPECT_GT(s.dt(), 0);
    EXPECT_GT(s.stat("ceiling_cells"), 0);
    s.evolve(0.75 * kLength / std::sqrt(1e7 / kKelvin), 5 * cells / 2);
    return kKelvin * c.temperature().back() / 4.63e6;
  };
  for (const int cells : {16, 32, 128, 512}) EXPECT_NEAR(far_end(cells, "0.05"), 1, 0.03) << cells;
  EXPECT_NEAR(far_end(128, "0.01"), 1, 0.006);
}

// The flux is nearly saturated all the way from the wall to the cloud.
TEST(Ceiling, KeepsTheToleranceWhereAWallDrivesHeatThroughThinGas) {
  Case c(RKLC_CARTESIAN, {axis(48, 0, 1)});
  c.kappa_par = 300;
  c.exponent = 2.5;
  c.sides[0][1] = {RKLC_TEMPERATURE, 1};
  c.density = c.sample([](const Point &x) { return x[0] < 0.1 ? 1e3 : 1; });
  EXPECT_LT(worst_local_error(evolved(c, 0.2), converged(c, 0.2)), 0.05);
}

// Hot, dense gas heats the thin gas beside it at a saturated rate, however little of the field
// crosses the face, and also where only kappa_perp does. The front moves by a few cells.
TEST(Ceiling, DoesNotHoldBackHeatThatCrossesAtAGrazingAngle) {
  for (const auto &[across, kappa_perp] : {std::pair{0.03, 0.0}, {0.0, 0.1}, {1.0, 0.0}}) {
    Case c(RKLC_CARTESIAN, {axis(16, 0, 1)});
    const double tau = across == 0.03 ? 8 : 0.25;
    if (across == 0.03) c.kappa_par = 30;  // for the little of it that lies in the grid
    c.kappa_perp = kappa_perp;
    c.set_field({across, 1, 0});
    c.density = c.sample([](const Point &x) { return x[0] < 0.5 ? 1 : 1e-4; });
    c.set_temperature([](const Point &x) { return x[0] < 0.5 ? 1 : 0.01; });
    const Case exact = converged(c, tau);
    EXPECT_GT(worst_local_error(c, exact), 0.9);
    for (const char *integrator : {"auto", "subcycle", "rkl_sum"}) {
      c.options["integrator"] = integrator;
      Case result = c;
      const Solver s(result);
      s.evolve(tau);
      EXPECT_GT(s.stat("ceiling_cells"), 0) << across;
      EXPECT_LT(worst_local_error(result, exact), 0.05)
          << integrator << ", B_x " << across << ", kappa_perp " << kappa_perp;
    }
  }
}

}  // namespace
}  // namespace support
