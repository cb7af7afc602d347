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

TEST_P(Boundaries, AMirrorIsASymmetryPlane) {
  const auto symmetric = [](int cells, double low) {
    Case c(RKLC_CARTESIAN, {axis(cells, low, 1), axis(12, 0, 1)});
    c.kappa_par = 0.2;
    c.set_temperature([](const Point &x) { return 2 + std::cos(3 * x[0]) * std::sin(5 * x[1]); });
    c.set_field([](const Point &x) { return Point{x[0], 0.3 + x[1], 0.2}; });
    return run(c);
  };
  const Case half = symmetric(16, 0), whole = symmetric(32, -1);
  for (size_t n = 0; n < half.size(); ++n) {
    const Index cell = half.index(n);
    ASSERT_NEAR(half.pressure[n], whole.pressure[whole.offset({cell[0] + 16, cell[1], 0})], 1e-13);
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

}  // namespace
}  // namespace support
