// A diffusing energy that is 0 in some cells, or on a wall.
#include <gtest/gtest.h>

#include "gas/diffusing.h"
#include "gas/host.h"
#include "support/setups.h"

namespace support {
namespace {

// Returns the stages. Each advance would refuse a negative value that the one before has left.
double spread(Case &c, double duration, int steps = 1) {
  const Solver s(c);
  bind_as_diffusing(s, c);
  const double stages = s.evolve(duration, steps);
  EXPECT_GE(lowest(c.pressure), 0);
  return stages;
}

Case source_in(double background, int ndim, int cells, const Point &field) {
  Case c = unit_box(ndim, cells);
  c.set_field(field);
  c.pressure = c.sample([=](const Point &x) {
    const double r = std::hypot(x[0] - 0.5, x[1] - 0.5, ndim == 3 ? x[2] - 0.5 : 0);
    return background + (r < 0.1 ? 1 : 0);
  });
  return c;
}

double variance_along(const Case &c, const Point &direction) {
  double sum = 0, moment = 0;
  for (size_t n = 0; n < c.size(); ++n) {
    double s = 0;
    for (int d = 0; d < c.ndim(); ++d) s += direction[d] * (c.centre(c.index(n))[d] - 0.5);
    sum += c.pressure[n];
    moment += c.pressure[n] * s * s;
  }
  return moment / sum;
}

// The variance grows by 2 kappa t along the field, and not at all across it. The source is smooth,
// because the limiter slows the cells at a sharp edge that lies along the field.
TEST(EmptySpace, ASourceSpreadsAlongTheFieldAtTheExactRate) {
  constexpr double kTime = 0.004;
  for (const auto &[along, allowed] :
       {std::pair(Point{1, 0, 0}, 1e-3), {Point{0.8, 0.6, 0}, 5e-3}}) {
    const Point across{-along[1], along[0], 0};
    Case start = source_in(0, 2, 64, along);
    start.pressure = start.sample([](const Point &x) {
      const double r = std::hypot(x[0] - 0.5, x[1] - 0.5);
      return r < 0.15 ? std::pow(std::cos(kPi * r / 0.3), 2) : 0;
    });
    Case c = start;
    spread(c, kTime, 4);
    const auto rate = [&](const Point &direction) {
      return (variance_along(c, direction) - variance_along(start, direction)) / (2 * kTime);
    };
    EXPECT_NEAR(rate(along), 1, allowed);
    EXPECT_NEAR(rate(across), 0, allowed);
    EXPECT_NEAR(c.energy() / start.energy(), 1, 1e-13);
  }
}

TEST(EmptySpace, CostsAboutAsMuchAsAWarmBackground) {
  for (const int ndim : {2, 3}) {
    for (const double tau : {1e-3, 0.03}) {
      const auto source = [&](double background) {
        return source_in(background, ndim, ndim == 2 ? 40 : 16, {0.8, 0.5, 0.3});
      };
      // A gas that obeys the same equation, and whose errors are judged against the same source.
      Case gas = source(1);
      gas.gamma = 2;
      gas.options["saturation"] = "off";
      const double warm = Solver(gas).evolve(3 * tau, 3);
      for (const double background : {0.0, 1e-30}) {
        Case c = source(background);
        EXPECT_LE(spread(c, 3 * tau, 3), 1.1 * warm) << ndim << "-D, " << tau << ", " << background;
      }
    }
  }
}

TEST(EmptySpace, TheUnitOfEnergyDoesNotMatter) {
  Case plain = source_in(0, 2, 24, {0.8, 0.6, 0});
  const Case start = plain;
  spread(plain, 0.01);
  for (const double unit : {0x1p-200, 0x1p200}) {
    Case c = start;
    for (double &e : c.pressure) e *= unit;
    spread(c, 0.01);
    for (double &e : c.pressure) e /= unit;
    EXPECT_LT(max_difference(c.pressure, plain.pressure), 1e-12) << unit;
  }
}

TEST(EmptySpace, StaysEmpty) {
  Case c = tangle(12);
  c.pressure = Field(c.size(), 0);
  spread(c, 0.1);
  EXPECT_EQ(highest(c.pressure), 0);
}

TEST(EmptySpace, IsNotTakenForAnInsulator) {
  Case c(RKLC_CARTESIAN, {axis(6, 0, 6)});
  c.pressure = {3, 0, 0, NAN, 0, 0};
  Field kind{0, 0, 0, RKLC_CELL_INSULATING, 0, 0};
  const Solver s(c);
  bind_as_diffusing(s, c);
  check(rklc_bind(s, RKLC_CELL_KIND, kind.data(), c.strides().data()));
  s.evolve(30, 30);
  EXPECT_EQ(s.stat("left_out_cells"), 0);
  EXPECT_TRUE(std::isnan(std::exchange(c.pressure[3], 0)));
  EXPECT_LT(max_difference(c.pressure, {1, 1, 1, 0, 0, 0}), 1e-6);
}

TEST(EmptySpace, EnergyEscapesThroughWallsAtZero) {
  Case c(RKLC_CARTESIAN, {axis(32, 0, 1)});
  const auto mode = [](double time) {
    return [=](const Point &x) { return std::sin(kPi * x[0]) * std::exp(-kPi * kPi * time); };
  };
  c.pressure = c.sample(mode(0));
  const Solver s(c);
  bind_as_diffusing(s, c);
  check(rklc_set_boundary_temperature(s, 0, 0, 0));
  const auto empty = [](void *, double, const double *, double *value) {
    *value = 0;
    return 0;
  };
  check(rklc_set_boundary_callback(s, 0, 1, empty, nullptr));
  s.evolve(0.1, 20);
  EXPECT_LT(max_difference(c.pressure, c.sample(mode(0.1))), 1e-3);
}

TEST(EmptySpace, IsFilledByAFluxThroughASide) {
  Case c(RKLC_CARTESIAN, {axis(64, 0, 1)});
  c.pressure = Field(c.size(), 0);
  const Solver s(c);
  bind_as_diffusing(s, c);
  check(rklc_set_boundary_flux(s, 0, 0, 1));
  s.evolve(0.01, 10);
  const auto exact = [](const Point &x) {
    return 0.2 / std::sqrt(kPi) * std::exp(-25 * x[0] * x[0]) - x[0] * std::erfc(5 * x[0]);
  };
  EXPECT_LT(max_difference(c.pressure, c.sample(exact)), 1e-3);
}

// With kappa = E, Barenblatt's parabola keeps a sharp edge, which moves as the cube root of time.
TEST(EmptySpace, AFrontWhoseDiffusivityIsItsEnergyMovesAtTheExactRate) {
  const auto parabola = [](double time) {
    return [=](const Point &x) {
      return std::max(1 / std::cbrt(time) - x[0] * x[0] / (6 * time), 0.0);
    };
  };
  Case c(RKLC_CARTESIAN, {axis(128, 0, 6)});
  c.exponent = 1;
  c.pressure = c.sample(parabola(1));
  spread(c, 7, 50);
  EXPECT_LT(mean_difference(c.pressure, c.sample(parabola(8))), 1e-3);
}

TEST(EmptySpace, GivesTheSameBitsOnAnyBlocks) {
  Case whole = source_in(0, 2, 24, {0.8, 0.6, 0}), cut = whole;
  spread(whole, 0.02, 2);
  Blocks blocks(cut, {{{11}, {13}, {}}});
  for (int n = 0; n < 4; ++n)
    bind_as_diffusing(blocks.solvers[n], cut, {n % 2 * 11, n / 2 * 13, 0});
  blocks.evolve(0.02, 2);
  EXPECT_TRUE(same_bits(cut.pressure, whole.pressure));
}

TEST(EmptySpace, KeepsItsSignAndItsSumAcrossAChangeOfLevel) {
  Refined problem = refined_source(refined_patch(2, 24, false));
  const double before = problem.energy();
  const Mesh mesh(problem);
  bind_as_diffusing(mesh, problem);
  mesh.evolve(0.02, 10);
  EXPECT_GE(lowest(problem.temperature()), 0);
  EXPECT_LT(highest(problem.temperature()), 0.7);
  EXPECT_NEAR(problem.energy() / before, 1, 1e-13);
}

}  // namespace
}  // namespace support
