// dt_p against the operator's largest eigenvalue, found by power iteration through the library.
#include <gtest/gtest.h>

#include "module/rough_case.h"
#include "support/solver.h"

namespace {

using namespace support;

// dt_p over the true limit, 2 / |lambda|. An Euler step without bounds or saturation is linear in
// T - 1, if any wall has T = 1.
double share_of_true_limit(Case c, Extras extras = {}) {
  c.exponent = 0;
  c.options.insert({{"saturation", "off"}, {"bounds", "off"}, {"integrator", "euler"}});
  const Solver solver = solver_with(c, extras);
  for (int n = 0; n < 2 * c.ndim(); ++n) {
    if (c.sides[n / 2][n % 2].kind == RKLC_FLUX)
      check(rklc_set_boundary_flux(solver, n / 2, n % 2, 0));
  }
  const double dt_p = solver.dt();
  Field mode = noise(c.size(), 99);
  double growth = 0;
  for (int turn = 0; turn < 120; ++turn) {
    for (size_t n = 0; n < c.size(); ++n) c.pressure[n] = c.density[n] * (1 + mode[n] / 8);
    solver.evolve(dt_p);
    for (size_t n = 0; n < c.size(); ++n)
      mode[n] = 8 * (c.pressure[n] / c.density[n] - 1) - mode[n];
    const double largest = std::max(highest(mode), -lowest(mode));
    for (double &value : mode) value /= largest;
    if (turn >= 60) growth += std::log(largest) / 60;
  }
  return std::exp(growth) / 2;
}

// Gives this kind to every side that is neither periodic nor on an axis.
void close_sides(Case &c, int kind) {
  for (int d = 0; d < c.ndim(); ++d) {
    for (int side = 0; side < 2; ++side) {
      Index face{};
      face[d] = side * c.cells()[d];
      if (c.sides[d][side].kind != RKLC_PERIODIC && c.area(d, face) > 1e-12)
        c.sides[d][side] = {kind, 1};
    }
  }
}

constexpr std::array kClosedKinds{RKLC_MIRROR, RKLC_OUTFLOW, RKLC_TEMPERATURE, RKLC_FLUX};

TEST(Stability, IsThePapersLimitOnAUniformIsotropicGrid) {
  for (int ndim = 1; ndim <= 3; ++ndim) {
    Case c = sine_wave(ndim, 8);
    EXPECT_NEAR(Solver(c).dt() * 2 * ndim * (c.gamma - 1) * c.kappa_par * 64, 1, 1e-14);
  }
}

TEST(Stability, IsSafeAndCloseForAUniformFieldInAnyDirection) {
  for (const char *scheme : {"centred", "symmetric"}) {
    for (const Point &field : {Point{1, 0, 0}, {1, 1, 0}, {3, 1, 0}, {1, 1, 1}, {1, -2, 3}}) {
      Case c = unit_box(field[2] == 0 ? 2 : 3, 6);
      c.set_field(field);
      c.options["transverse"] = scheme;
      const double share = share_of_true_limit(c);
      EXPECT_LE(share, 1 + 1e-9);
      EXPECT_GT(share, 0.3);
    }
  }
}

TEST(Stability, IsSafeOnRoughFieldsAndDensities) {
  for (unsigned seed = 0; seed < 48; ++seed) {
    Case c = rough_case(seed % 3 == 0 ? std::vector{4, 5, 3} : std::vector{7, 6},
                        static_cast<Magnetism>(seed / 2 % 4), seed % 5 < 2 ? 1.1 : 1e6, seed);
    c.options["transverse"] = seed < 32 ? "centred" : "symmetric";
    EXPECT_LE(share_of_true_limit(c), 1) << "seed " << seed;
  }
}

TEST(Stability, IsSafeBesideEveryKindOfSide) {
  unsigned seed = 1;
  for (const std::vector<int> &shape : {std::vector{7, 6}, {2, 7}, {4, 5, 3}}) {
    for (const int kind : kClosedKinds) {
      for (const double contrast : {1.0, 1e3}) {
        for (const bool uniform_field : {false, true}) {
          Case c = rough_case(shape, Magnetism::aligned, contrast, seed += 2);
          if (uniform_field) c.set_field(Point{3, 1, 0.5});
          close_sides(c, kind);
          c.options["transverse"] = "symmetric";
          EXPECT_LE(share_of_true_limit(c), 1) << "seed " << seed;
        }
      }
    }
  }
}

// Some faces then have no vertex whose cells all conduct.
TEST(Stability, IsSafeAmongInsulators) {
  unsigned seed = 1;
  for (const std::vector<int> &shape : {std::vector{7, 6}, {2, 7}, {4, 5, 3}}) {
    for (const int kind : kClosedKinds) {
      for (int variant = 0; variant < 4; ++variant) {
        Case c = rough_case(shape, Magnetism::aligned, variant < 2 ? 1 : 1e3, seed += 2);
        if (variant % 2 == 1) c.set_field(Point{3, 1, 0.5});
        close_sides(c, kind);
        c.options["transverse"] = "symmetric";
        const Extras extras{rough_factors(c, seed), scattered_insulators(c, seed)};
        EXPECT_LE(share_of_true_limit(c, extras), 1) << "seed " << seed;
      }
    }
  }
}

// A long super-step amplifies a mode whose eigenvalue is not nearly real, whatever dt_p is.
TEST(Stability, LongStepsDampNoiseInAnObliqueField) {
  for (const int kind : {RKLC_MIRROR, RKLC_OUTFLOW, RKLC_TEMPERATURE}) {
    Case c(RKLC_CARTESIAN, {axis(16, 0, 1), axis(16, 0, 1)});
    close_sides(c, kind);
    c.set_field(Point{2, 1, 0});
    Field t = noise(c.size(), 1);
    for (double &value : t) value = 1 + 1e-3 * value;
    c.set_temperature(t);
    c.options = {{"transverse", "symmetric"}, {"bounds", "off"}, {"saturation", "off"}};
    const Field end = evolved(c, 5 * 2000 * Solver(c).dt(), 5).temperature();
    EXPECT_LT(max_difference(end, Field(c.size(), 1)), 1e-3) << "sides " << kind;
  }
}

TEST(Stability, IsSafeOnCurvedGrids) {
  for (const int geometry : {RKLC_CYLINDRICAL, RKLC_POLAR, RKLC_SPHERICAL}) {
    for (int ndim = 1; ndim <= (geometry == RKLC_CYLINDRICAL ? 2 : 3); ++ndim) {
      for (const int kind : kClosedKinds) {
        SCOPED_TRACE(testing::Message() << geometry << ", " << ndim << "-D, sides " << kind);
        Case c = curved(geometry, ndim, 4);
        close_sides(c, kind);
        c.options["transverse"] = "symmetric";
        const double share = share_of_true_limit(c);
        EXPECT_LE(share, 1);
        EXPECT_GT(share, 1.0 / (1 << ndim));  // a lone stiff cell costs a factor of 2 an axis
        if (ndim == 1) continue;
        for (int d = 0; d < 3; ++d) c.b[d] = noise(c.size(), kind + d);
        EXPECT_LE(share_of_true_limit(c, {{}, scattered_insulators(c, kind)}), 1);
      }
    }
  }
}

TEST(Ceiling, VanishesWithTheTolerance) {
  Case c = sine_wave(1, 32, 0.5);
  c.kappa_par = 2000;
  c.options["saturation"] = "on";
  const Field exact = converged(c, 0.05, 50).temperature();
  double last_error = 1;
  for (const char *tolerance : {"0.2", "0.05", "0.01"}) {
    c.options["tolerance"] = tolerance;
    Case capped = c;
    const Solver s(capped);
    s.evolve(0.05, 50);
    EXPECT_GT(s.stat("ceiling_cells"), 0);
    const double error = mean_difference(capped.temperature(), exact);
    EXPECT_LT(error, last_error / 2);
    last_error = error;
  }
}

}  // namespace
