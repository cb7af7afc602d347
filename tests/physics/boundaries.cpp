// Each kind of boundary, on each side.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

class Boundaries : public testing::TestWithParam<const char *> {
 protected:
  // Fixed stage counts, so that two set-ups differ only by their boundaries.
  static Case run(Case c) {
    c.options.insert({{"transverse", GetParam()}, {"bounds", "off"}, {"stages", "5"}});
    return evolved(c, 0.01, 10);
  }
};
INSTANTIATE_TEST_SUITE_P(, Boundaries, testing::Values("centred", "mc", "symmetric"));

TEST_P(Boundaries, NoHeatCrossesAMirrorEvenAlongAnObliqueField) {
  for (const int ndim : {2, 3}) {
    Case start = tangle(12, ndim);
    start.sides = {};
    const Case end = run(start);
    EXPECT_NEAR(end.energy() / start.energy(), 1, 1e-14);
    EXPECT_GT(mean_difference(end.pressure, start.pressure), 1e-3);
  }
}

// The paper's schemes take the exact image. `symmetric` leaves out the vertices on the mirror.
TEST_P(Boundaries, AMirrorIsASymmetryPlane) {
  const auto from = [](double low, int cells) {
    Case c(RKLC_CARTESIAN, {axis(low == 0 ? cells : 2 * cells, low, 1), axis(12, 0, 1)});
    c.kappa_par = 0.2;
    c.set_temperature([](const Point &x) { return 2 + std::cos(3 * x[0]) * std::sin(5 * x[1]); });
    c.set_field([](const Point &x) { return Point{x[0], 0.3 + x[1], 0.2}; });
    return run(c);
  };
  const auto error = [&](int cells) {
    const Case half = from(0, cells), whole = from(-1, cells);
    Field same(half.size());
    for (size_t n = 0; n < half.size(); ++n)
      same[n] = whole.pressure[whole.offset({half.index(n)[0] + cells, half.index(n)[1], 0})];
    return max_difference(half.pressure, same);
  };
  if (std::string(GetParam()) == "symmetric") {
    EXPECT_GT(std::log2(error(16) / error(32)), 1.8);
  } else {
    EXPECT_LT(error(16), 1e-13);
  }
}

TEST_P(Boundaries, APeriodicBoxHasNoSeam) {
  const auto shifted = [](Case c) {
    for (Field *field : {&c.density, &c.pressure, &c.b[0], &c.b[1], &c.b[2]}) {
      const Field old = *field;
      for (size_t n = 0; n < c.size(); ++n) {
        const Index cell = c.index(n);
        (*field)[n] = old[c.offset({(cell[0] + 3) % 8, (cell[1] + 1) % 8, (cell[2] + 6) % 8})];
      }
    }
    return c;
  };
  const Case start = tangle(8, 3);
  EXPECT_LT(max_difference(run(shifted(start)).pressure, shifted(run(start)).pressure), 1e-14);
}

TEST_P(Boundaries, OutflowContinuesAStateThatIsUniformAcrossIt) {
  for (int d = 0; d < 3; ++d) {
    Case endless = unit_box(3, 8);
    endless.kappa_par = 0.5;
    endless.set_field({0.5, 0.7, -0.6});
    endless.set_temperature([&](const Point &x) {
      return 2 + std::sin(2 * kPi * x[(d + 1) % 3]) * std::cos(2 * kPi * x[(d + 2) % 3]);
    });
    Case open = endless;
    open.sides[d] = {Side{RKLC_OUTFLOW}, Side{RKLC_OUTFLOW}};
    EXPECT_LT(max_difference(run(open).pressure, run(endless).pressure), 1e-13) << "axis " << d;
  }
}

// T^3.5 is linear between the walls.
TEST_P(Boundaries, TwoWallsSetUpTheSteadySpitzerProfile) {
  for (int d = 0; d < 3; ++d) {
    const auto error = [&](int cells) {
      std::vector<std::vector<double>> axes(3, axis(2, 0, 1));
      axes[d] = axis(cells, 0, 1, 2);
      Case c(RKLC_CARTESIAN, axes);
      c.exponent = 2.5;
      c.options = {{"saturation", "off"}, {"transverse", GetParam()}};
      c.sides[d] = {Side{RKLC_TEMPERATURE, 1.5}, Side{RKLC_TEMPERATURE, 2}};
      Point b{};
      b[d] = 1;
      c.set_field(b);
      const Field exact = c.sample([&](const Point &x) {
        return std::pow(std::lerp(std::pow(1.5, 3.5), std::pow(2, 3.5), x[d]), 1 / 3.5);
      });
      return max_difference(evolved(c, 1, 100).pressure, exact);
    };
    const double fine = error(32);
    EXPECT_LT(fine, 2e-4) << "axis " << d;
    EXPECT_GT(std::log2(error(16) / fine), 1.8) << "axis " << d;
  }
}

TEST_P(Boundaries, TheEnergyThatCrossesThemIsReported) {
  for (const int geometry : {RKLC_CARTESIAN, RKLC_POLAR, RKLC_SPHERICAL}) {
    Case c = curved(geometry, 3, 6);
    c.options["transverse"] = GetParam();
    c.faces[0] = axis(6, 0.5, 1.5);
    c.sides[0] = {Side{RKLC_OUTFLOW}, Side{RKLC_TEMPERATURE, 3}};
    const double before = c.energy(), floor = lowest(c.temperature());
    const Solver s(c);
    s.evolve(0.05);
    EXPECT_GT(c.energy(), 1.01 * before);
    EXPECT_NEAR(c.energy() - before, s.stat("boundary_energy"), 1e-12 * before);
    EXPECT_GE(lowest(c.temperature()), floor - 1e-15);
    EXPECT_LE(highest(c.temperature()), 3);
  }
}

// The cell beside the boundary rightly passes all its neighbours, which is no new spot.
TEST(FluxSides, TakeFewSteps) {
  for (const double flux : {3.0, -1.0}) {
    Case c(RKLC_CARTESIAN, {axis(16, 0, 1)});
    c.options["saturation"] = "off";
    // Errors are judged against the range of T, so the gas needs one.
    c.set_temperature([](const Point &x) { return 1 + std::pow(x[0], 4); });
    const Solver s(c);
    check(rklc_set_boundary_flux(s, 0, 0, flux));
    s.evolve(0.1);
    EXPECT_GT(std::abs(c.temperature()[0] - 1), 0.2);
    EXPECT_LT(s.stat("super_steps"), 8);
  }
}

// A hot wall heats gas whose own conductivity is 1e5 times lower.
TEST(Walls, TakeACallbacksConductivityAtTheirOwnTemperature) {
  const auto spitzer = [](void *, int, int, int count, const double *t, double *parallel,
                          double *) {
    for (int i = 0; i < count; ++i) parallel[i] = 0.015 * std::pow(t[i], 2.5);
    return 0;
  };
  for (int n = 0; n < 6; ++n) {
    std::vector<std::vector<double>> axes(n / 2 + 1, axis(2, 0, 1));
    axes[n / 2] = axis(64, 0, 1);
    Case by_law(RKLC_CARTESIAN, axes);
    by_law.pressure.assign(by_law.size(), 0.01);
    by_law.kappa_par = 0.015;
    by_law.exponent = 2.5;
    by_law.sides[n / 2][n % 2] = {RKLC_TEMPERATURE, 1};
    Case by_callback = by_law;
    const Solver s(by_callback);
    check(rklc_set_conductivity_callback(s, spitzer, nullptr));
    s.evolve(4, 40);
    const Field cold(by_law.size(), 0.01);
    EXPECT_NEAR(mean_difference(by_callback.pressure, cold), 0.140, 0.003) << n;
    EXPECT_LT(worst_local_error(by_callback, evolved(by_law, 4, 40)), 0.01) << n;
  }
}

// The pulse falls between the start, the middle and the end of the advance.
TEST(Walls, AShortPulseIsNotMissed) {
  const auto pulse = [](void *, double time, const double *, double *temperature) {
    *temperature = 1 + 5 * std::exp(-std::pow((time - 0.075) / 0.006, 2));
    return 0;
  };
  const auto run = [&](const char *integrator, int steps) {
    Case c(RKLC_CARTESIAN, {axis(32, 0, 1)});
    c.options = {{"saturation", "off"}, {"integrator", integrator}};
    c.pressure[20] = 1.3;
    const Solver s(c);
    check(rklc_set_boundary_callback(s, 0, 0, pulse, nullptr));
    s.evolve(0.1, steps);
    return c;
  };
  const Case exact = run("rkl2", 400);
  EXPECT_GT(highest(exact.pressure), 1.4);
  for (const char *integrator : {"auto", "rkl_sum", "rkl2"})
    EXPECT_LT(worst_local_error(run(integrator, 1), exact), 0.05) << integrator;
}

TEST(Walls, AreAskedOnlyAboutTimesWithinTheAdvance) {
  struct Asked {
    double earliest = INFINITY, latest = -INFINITY;
  };
  const auto wall = [](void *context, double time, const double *, double *temperature) {
    Asked &asked = *static_cast<Asked *>(context);
    asked = {std::min(asked.earliest, time), std::max(asked.latest, time)};
    *temperature = 2 + std::sin(3 * time);
    return 0;
  };
  const auto run = [&](const char *integrator, int steps) {
    Case c(RKLC_CARTESIAN, {axis(32, 0, 1)});
    c.options = {{"saturation", "off"}, {"integrator", integrator}};
    const Solver s(c);
    for (int step = 0; step < steps; ++step) {
      Asked asked;
      const double time = 0.1 + 0.7 * step / steps, tau = 0.7 / steps;
      check(rklc_set_boundary_callback(s, 0, 0, wall, &asked));
      check(rklc_advance(s, time, tau));
      EXPECT_GE(asked.earliest, time) << integrator;
      EXPECT_LE(asked.latest, time + tau) << integrator;
    }
    return c;
  };
  const Case exact = run("rkl2", 700);
  for (const char *integrator : {"auto", "rkl_sum", "rkl2", "rkg2", "rkc2", "rkl1", "aag"})
    EXPECT_LT(worst_local_error(run(integrator, 1), exact), 0.05) << integrator;
}

}  // namespace
}  // namespace support
