// The fused kernel against the plain scalar operator, on every instruction set that the machine
// has.
#include <gtest/gtest.h>

#include "module/instruction_sets.h"
#include "module/rough_case.h"
#include "module/scalar_operator.h"
#include "support/solver.h"

namespace {

using namespace support;

class Kernel : public testing::TestWithParam<int64_t> {
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(0); }
};

// The largest difference in any face's flux, over the largest flux.
double flux_distance(const Solver &solver, const Case &c, ScalarOperator oracle) {
  check(rklc_compute_heat_flux(solver, 0));
  const std::array<Field, 3> expected = oracle.heat_flux(c.temperature());
  Field differences, sizes;
  for (int d = 0; d < c.ndim(); ++d) {
    differences.push_back(max_difference(solver.heat_flux(d, RKLC_AT_FACES), expected[d]));
    sizes.push_back(std::max(highest(expected[d]), -lowest(expected[d])));
  }
  return highest(differences) / highest(sizes);
}

// Compares the flux, and then one super-step that is short enough to need no retry and no repair.
void expect_oracle(Case c, Extras extras = {}) {
  c.options.insert({{"stages", "4"}, {"limiter_floor", "0.8"}, {"ceiling", "off"}});
  SCOPED_TRACE(testing::PrintToString(c.options) + " on " + testing::PrintToString(c.cells()));
  const Field start = c.temperature();
  const Solver solver = solver_with(c, extras);
  ScalarOperator oracle(c, extras);
  EXPECT_LT(flux_distance(solver, c, oracle), 1e-13);
  const double tau = 0.05 * solver.dt();
  const Field expected = oracle.rkl2(start, tau, 4);
  const double change = max_difference(start, expected);
  ASSERT_GT(change, 1e-4);
  ASSERT_EQ(solver.evolve(tau), 4);
  EXPECT_LT(max_difference(c.temperature(), expected), 1e-11 * change);
}

const std::vector<std::vector<int>> kShapes{{21}, {13, 6}, {9, 5, 4}};
constexpr std::array kMagnetisms{Magnetism::none, Magnetism::aligned, Magnetism::with_perpendicular,
                                 Magnetism::with_nulls};
constexpr std::array kSchemes{"centred", "mc", "adaptive", "symmetric"};

// Visits every number of dimensions, kind of field and scheme, with and without bounds, between
// periodic sides and between mirrors.
template <class Visit>
void for_each_variant(Visit visit) {
  unsigned seed = 0;
  for (const auto &shape : kShapes) {
    for (const Magnetism magnetism : kMagnetisms) {
      for (const char *scheme : kSchemes) {
        for (const char *bounds : {"off", "off", "on", "on"}) {
          SCOPED_TRACE(testing::Message()
                       << "field " << static_cast<int>(magnetism) << ", seed " << seed);
          Case c = rough_case(shape, magnetism, 2, seed);
          c.exponent = 2.5;
          c.options = {{"transverse", scheme}, {"bounds", bounds}};
          visit(c, seed++);
        }
      }
    }
  }
}

TEST_P(Kernel, MatchesTheOracleWithEveryConductivity) {
  for_each_variant([](Case &c, unsigned seed) {
    expect_oracle(c);
    c.exponent = std::array{0.0, -0.5, 1.3}[seed % 3];
    expect_oracle(c);
    c.options["saturation"] = "off";
    expect_oracle(c);
  });
}

TEST_P(Kernel, MatchesTheOracleWithFactorsAndInsulators) {
  for_each_variant([](const Case &c, unsigned seed) {
    expect_oracle(c, {rough_factors(c, seed), {}});
    expect_oracle(c, {{}, scattered_insulators(c, seed)});
    expect_oracle(c, {rough_factors(c, seed), scattered_insulators(c, seed)});
  });
}

TEST_P(Kernel, MatchesTheOracleBesideOutflows) {
  for_each_variant([](Case &c, unsigned seed) {
    c.sides[seed % c.ndim()] = {{{RKLC_OUTFLOW}, {RKLC_MIRROR}}};
    expect_oracle(c);
  });
}

// The gas may be far from saturation or collisionless, and may conduct best across the field.
TEST_P(Kernel, MatchesTheOraclesFluxAtHighContrast) {
  for_each_variant([](Case &c, unsigned seed) {
    const Case wild = rough_case({static_cast<int>(c.size())}, Magnetism::none, 300, seed);
    c.density = wild.density;
    c.pressure = wild.pressure;
    c.options.insert({{"limiter_floor", "0.8"}, {"ceiling", "off"}});
    for (const double kappa : {1e-3, 1e3}) {
      c.kappa_par = kappa;
      EXPECT_LT(flux_distance(Solver(c), c, ScalarOperator(c)), 1e-11) << kappa;
    }
  });
}

TEST_P(Kernel, LimitsTheFluxOfEverySchemeButMc) {
  for_each_variant([](Case &c, unsigned /*seed*/) {
    if (c.options["transverse"] == "centred") c.set_periodic();  // or mirrors would differ too
    c.options.insert({{"limiter_floor", "0.6"}, {"ceiling", "off"}});
    ScalarOperator unlimited(c);
    unlimited.rules.limited = false;
    const bool limited = c.options["bounds"] == "on" && c.options["transverse"] != "mc" &&
                         c.ndim() > 1 && !c.b[0].empty();
    EXPECT_EQ(flux_distance(Solver(c), c, unlimited) > 1e-6, limited);
  });
}

TEST_P(Kernel, MatchesTheOracleAtEveryRowLength) {
  for (int length = 1; length <= 26; ++length) {
    for (const char *scheme : {"centred", "mc", "symmetric"}) {
      for (const unsigned seed : {2 * length, 2 * length + 1}) {
        const auto shape = length % 3 == 0 ? std::vector{length, 4} : std::vector{length, 3, 2};
        for (const Magnetism magnetism : {Magnetism::aligned, Magnetism::with_nulls}) {
          Case c = rough_case(shape, magnetism, 2, seed);
          c.options["transverse"] = scheme;
          expect_oracle(c);
        }
      }
    }
  }
}

TEST_P(Kernel, MatchesTheOracleAcrossTilesAndThreads) {
  for (const char *scheme : {"centred", "mc", "symmetric"}) {
    Case c = rough_case({300, 35, 4}, Magnetism::aligned, 2, 0);
    c.options = {{"transverse", scheme}, {"threads", "3"}};
    expect_oracle(c);
  }
  // Only some tiles have insulators.
  Case c = rough_case({300, 35, 4}, Magnetism::with_perpendicular, 2, 1);
  c.options["threads"] = "2";
  Extras extras{{}, scattered_insulators(c, 1)};
  for (size_t n = 0; n < c.size(); ++n) {
    if (c.index(n)[1] > 7) extras.cell_kind[n] = RKLC_CELL_GAS;
  }
  expect_oracle(c, extras);
}

// All the gas is far beyond the ceiling, so its size is that of the box. The scale brings the
// ceiling down among the faces' saturated conductivities, so that it binds on some and not on all.
TEST_P(Kernel, AppliesTheDocumentedCeiling) {
  constexpr double kScale = 0.01, kTolerance = 0.05, kSize = 1.4;
  for (const Magnetism magnetism : kMagnetisms) {
    for (const char *scheme : kSchemes) {
      Case c = rough_case({14, 14}, magnetism, 2, 4);
      c.kappa_par = 1e4;
      c.kappa_perp *= c.kappa_par;
      c.exponent = 2.5;
      c.options = {{"transverse", scheme},
                   {"limiter_floor", "0.8"},
                   {"ceiling", "on"},
                   {"ceiling_scale", std::to_string(kScale)}};
      const double hottest = highest(c.temperature()), range = hottest - lowest(c.temperature());
      const double length = 0.6 * kSize / (kTolerance * range / hottest);
      expect_oracle(c, {{}, {}, kScale * 1.5 * std::sqrt(hottest) * length});
      const Solver solver(c);
      EXPECT_GT(flux_distance(solver, c, ScalarOperator(c)), 0.01);
      EXPECT_GT(solver.dt(), 0);
      EXPECT_EQ(solver.stat("ceiling_cells"), c.size());
    }
  }
}

TEST_P(Kernel, AgreesWithTheBestInstructionSetOnCurvedGrids) {
  for (const int geometry : {RKLC_POLAR, RKLC_SPHERICAL}) {
    Case c = curved(geometry, 3, 7);
    const double tau = 20 * Solver(c).dt();
    const Field here = evolved(c, tau).temperature();
    use_instruction_set(0);
    EXPECT_LT(max_difference(here, evolved(c, tau).temperature()), 1e-13);
    use_instruction_set(GetParam());
  }
}

INSTANTIATE_TEST_SUITE_P(All, Kernel, testing::ValuesIn(instruction_sets()),
                         [](const auto &set) { return instruction_set_name(set.param); });

}  // namespace
