// Orders of accuracy on Cartesian grids.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

double error_of_tangle(int cells, const char *name, const char *value) {
  Case start = tangle(cells);
  start.options[name] = value;
  const Case end = evolved(start, kTangleTime, cells / 4);
  EXPECT_NEAR(end.energy() / start.energy(), 1, 1e-12);
  return tangle_error(end);
}

// The order nears 2 from below, as |F| in the saturation has a kink. PLUTO 4.3 has 1.71 from 96^2
// to 160^2, and 1.82 from there to 288^2.
TEST(Tangle, MeetsTheReferenceAtSecondOrder) {
  EXPECT_LT(error_of_tangle(96, "transverse", "centred"), 2.5e-4);
  const double coarse = error_of_tangle(160, "transverse", "centred");
  const double fine = error_of_tangle(288, "transverse", "centred");
  EXPECT_GT(std::log(coarse / fine) / std::log(288.0 / 160), 1.8);
}

TEST(Tangle, EveryTransverseSchemeConvergesToIt) {
  for (const char *scheme : {"mc", "adaptive", "symmetric"}) {
    const double coarse = error_of_tangle(96, "transverse", scheme);
    const double fine = error_of_tangle(160, "transverse", scheme);
    EXPECT_LT(coarse, 5e-4) << scheme;
    EXPECT_GT(std::log(coarse / fine) / std::log(160.0 / 96), 1.7) << scheme;
  }
}

// PLUTO 4.3 without saturation is 3.9e-3 from the reference.
TEST(Tangle, SaturationMatters) {
  EXPECT_NEAR(error_of_tangle(96, "saturation", "off"), 3.9e-3, 2e-4);
}

TEST(Tangle, TheCeilingLeavesASmoothProblemAlone) {
  Case guarded = tangle(96), bare = guarded;
  bare.options["ceiling"] = "off";
  const Solver s(guarded);
  EXPECT_EQ(s.evolve(kTangleTime, 24), Solver(bare).evolve(kTangleTime, 24));
  EXPECT_EQ(s.stat("ceiling_cells"), 0);
  EXPECT_EQ(guarded.pressure, bare.pressure);
}

// It has no threshold, so it acts near the extrema of smooth gas too.
TEST(Tangle, TheLimiterChangesFarLessThanTheGridsError) {
  for (const char *scheme : {"centred", "symmetric"}) {
    Case guarded = tangle(96), bare = guarded;
    guarded.options = {{"transverse", scheme}};
    bare.options = {{"transverse", scheme}, {"bounds", "off"}};
    bare = evolved(bare, kTangleTime, 24);
    EXPECT_LT(mean_difference(evolved(guarded, kTangleTime, 24).pressure, bare.pressure),
              tangle_error(bare) / 10)
        << scheme;
  }
}

// tau shrinks with the cells, so the order is the lower of those in space and time.
double gaussian_order(const char *integrator, const char *bounds) {
  const auto exact = [](double time) {
    return [variance = 0.04 + 2 * time](const Point &x) {
      return 1 + 0.2 / std::sqrt(variance) * std::exp(-x[0] * x[0] / (2 * variance));
    };
  };
  const auto error = [&](int cells) {
    Case c(RKLC_CARTESIAN, {axis(cells, -2, 2)});
    c.gamma = 2;
    c.options = {{"saturation", "off"}, {"integrator", integrator}, {"bounds", bounds}};
    c.options["nu"] = "1e-5";  // beyond 1 / sqrt(nu) stages AAG is mere sub-cycling
    c.set_temperature(exact(0));
    return mean_difference(evolved(c, 0.02, cells / 16).pressure, c.sample(exact(0.02)));
  };
  return std::log2(error(512) / error(2048)) / 2;
}

TEST(Gaussian, EachIntegratorHasItsOrder) {
  for (const char *bounds : {"on", "off"}) {
    for (const char *second : {"rkl2", "rkc2", "rkg2", "rkl_sum", "subcycle"}) {
      EXPECT_NEAR(gaussian_order(second, bounds), 2, 0.1) << second << ", bounds " << bounds;
    }
    for (const char *first : {"rkl1", "aag"}) {
      EXPECT_NEAR(gaussian_order(first, bounds), 1, 0.15) << first << ", bounds " << bounds;
    }
  }
}

}  // namespace
}  // namespace support
