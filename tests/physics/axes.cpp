// Heat that crosses the axis or a pole, and axes of one cell.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

// A hot spot that spreads along x with a diffusivity of 1, through the origin.
double spot(double x, double across_squared, double time) {
  const double a = 0.04 + 2 * time;
  return 10 +
         0.4 / std::sqrt(a) * std::exp(-(x + 0.3) * (x + 0.3) / (2 * a) - across_squared / 0.08);
}

// The largest error, over the exact peak.
double crossing_error(Case c, const char *transverse, double duration,
                      const std::function<double(const Point &, double)> &exact) {
  c.gamma = 2;
  c.options = {{"saturation", "off"}, {"transverse", transverse}};
  c.set_temperature([&](const Point &x) { return exact(x, 0); });
  const Field end = c.sample([&](const Point &x) { return exact(x, duration); });
  return max_difference(evolved(c, duration, 40).pressure, end) / (highest(end) - 10);
}

double polar_error(int rings, const char *transverse) {
  Case c(RKLC_POLAR, {axis(rings, 0, 1.5), axis(2 * rings, 0, 2 * kPi)});
  c.sides[1] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
  c.set_field([](const Point &x) { return Point{std::cos(x[1]), -std::sin(x[1]), 0}; });
  return crossing_error(c, transverse, 0.04, [](const Point &x, double time) {
    return spot(x[0] * std::cos(x[1]), std::pow(x[0] * std::sin(x[1]), 2), time);
  });
}

// In (r, theta), with the field along the axis, through the centre.
double centre_error(int shells, const char *transverse) {
  Case c(RKLC_SPHERICAL, {axis(shells, 0, 1.5), axis(shells, 0, kPi)});
  c.set_field([](const Point &x) { return Point{std::cos(x[1]), -std::sin(x[1]), 0}; });
  return crossing_error(c, transverse, 0.04, [](const Point &x, double time) {
    return spot(x[0] * std::cos(x[1]), std::pow(x[0] * std::sin(x[1]), 2), time);
  });
}

// A cap of a sphere so large that it is nearly the polar grid.
double pole_error(int rings, const char *transverse, bool south) {
  constexpr double kRadius = 100, kCap = 1.5 / kRadius;
  Case c(RKLC_SPHERICAL, {axis(1, kRadius - 0.01, kRadius + 0.01),
                          south ? axis(rings, kPi - kCap, kPi) : axis(rings, 0, kCap),
                          axis(2 * rings, 0, 2 * kPi)});
  c.sides[2] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
  c.set_field([&](const Point &x) {
    return Point{0, (south ? -1 : 1) * std::cos(x[2]), -std::sin(x[2])};
  });
  return crossing_error(c, transverse, 0.04, [](const Point &x, double time) {
    const double distance = kRadius * std::sin(x[1]);
    return spot(distance * std::cos(x[2]), std::pow(distance * std::sin(x[2]), 2), time);
  });
}

TEST(SlowAxis, LetsHeatThroughInEveryScheme) {
  for (const char *transverse : {"centred", "mc", "adaptive", "symmetric"}) {
    SCOPED_TRACE(transverse);
    const double coarse = polar_error(24, transverse), fine = polar_error(48, transverse);
    EXPECT_LT(fine, 0.013);
    EXPECT_GT(coarse / fine, 2);
    EXPECT_LT(centre_error(48, transverse), 0.021);
    for (const bool south : {false, true})
      EXPECT_NEAR(pole_error(24, transverse, south), coarse, 0.1 * coarse);
  }
}

// The same gas with one more axis, of one thin cell.
Case with_thin_axis(const Case &flat, int kind) {
  Case thin = flat;
  thin.faces.push_back(axis(1, 0.5, 0.52));
  thin.sides[flat.ndim()] = {Side{kind}, Side{kind}};
  return thin;
}

TEST(OneCellAxes, CostNothingAndChangeNothing) {
  for (const int geometry : {RKLC_CARTESIAN, RKLC_POLAR, RKLC_SPHERICAL}) {
    for (const int ndim : {1, 2}) {
      for (const char *transverse : {"centred", "mc", "symmetric"}) {
        for (const int kind : {RKLC_MIRROR, RKLC_PERIODIC, RKLC_OUTFLOW}) {
          // Between two cones, an open side lets more heat out than the other lets in.
          if (geometry == RKLC_SPHERICAL && ndim == 1 && kind != RKLC_MIRROR) continue;
          SCOPED_TRACE(testing::Message()
                       << geometry << ", " << ndim << "-D, " << transverse << ", kind " << kind);
          Case flat = curved(geometry, ndim, 16);
          flat.options["transverse"] = transverse;
          Case thin = with_thin_axis(flat, kind);
          const Case start = flat;
          EXPECT_EQ(Solver(thin).evolve(0.02), Solver(flat).evolve(0.02));
          EXPECT_LT(max_difference(thin.pressure, flat.pressure),
                    1e-9 * max_difference(start.pressure, flat.pressure));
        }
      }
    }
  }
}

// Every field grazes such an axis.
TEST(OneCellAxes, ChangeNothingAtASteepJump) {
  for (const char *transverse : {"centred", "symmetric"}) {
    Case flat = ring(24, 10, 0.1);
    flat.options["transverse"] = transverse;
    Case thin = with_thin_axis(flat, RKLC_PERIODIC);
    const Case start = flat;
    EXPECT_EQ(Solver(thin).evolve(0.02), Solver(flat).evolve(0.02)) << transverse;
    EXPECT_LT(max_difference(thin.pressure, flat.pressure),
              1e-9 * max_difference(start.pressure, flat.pressure))
        << transverse;
  }
}

// With rho = 1 and T up to 1, q is at most 1.5.
TEST(OneCellAxes, ThatReachTheCentreOrAPoleStillSaturateTheFlux) {
  for (const int flat : {0, 1}) {
    for (const char *transverse : {"centred", "mc", "symmetric"}) {
      std::vector<std::vector<double>> axes{axis(4, 0.5, 1), axis(4, 0.5, 1), axis(16, 0, 1)};
      axes[flat] = axis(1, 0, 1);
      Case c(RKLC_SPHERICAL, axes);
      c.sides[1 - flat] = {{{RKLC_OUTFLOW}, {RKLC_OUTFLOW}}};  // no one-sided gradient
      c.set_temperature([](const Point &x) { return 1 - 0.1 * x[2]; });
      c.set_field({0, 0, 1});
      c.kappa_par = 1e4;
      c.kappa_perp = 3e3;
      c.options = {{"transverse", transverse}, {"ceiling", "off"}};
      const Solver s(c);
      check(rklc_compute_heat_flux(s, 0));
      const double flux = highest(s.heat_flux(2, RKLC_AT_FACES));
      EXPECT_GT(flux, 1.4) << flat << ", " << transverse;
      EXPECT_LT(flux, 1.5) << flat << ", " << transverse;
    }
  }
}

TEST(OneCellAxes, StillConductToAWall) {
  Case c = with_thin_axis(sine_wave(1, 8), RKLC_MIRROR);
  c.sides[1][1] = {RKLC_TEMPERATURE, 2};
  EXPECT_GT(lowest(evolved(c, 0.01).pressure), 1.95);
}

}  // namespace
}  // namespace support
