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

// One super-step, short enough for every stage to keep a positive T.
void expect_oracle(Case c, double ceiling = 0) {
  c.options["bounds"] = "off";
  c.options["stages"] = "4";
  c.options["limiter_floor"] = "0.8";
  const Field start = c.temperature();
  const double tau = 0.5 * Solver(c).dt();
  const Field expected = ScalarOperator(c, ceiling).rkl2(start, tau, 4);
  const double change = max_difference(start, expected);
  ASSERT_GT(change, 1e-4);
  EXPECT_LT(max_difference(evolved(c, tau).temperature(), expected), 1e-11 * change);
}

const std::vector<std::vector<int>> kShapes{{21}, {13, 6}, {9, 5, 4}};
constexpr std::array kMagnetisms{Magnetism::none, Magnetism::aligned, Magnetism::with_perpendicular,
                                 Magnetism::with_nulls};

TEST_P(Kernel, MatchesTheOracleInEveryVariant) {
  unsigned seed = 0;
  for (const auto &shape : kShapes) {
    for (const Magnetism magnetism : kMagnetisms) {
      for (const char *scheme : {"centred", "mc", "adaptive", "symmetric"}) {
        for (const double exponent : {0.0, 2.5, -0.5, 1.3}) {
          for (const char *saturation : {"on", "off"}) {
            Case c = rough_case(shape, magnetism, 2, seed++ / 3);
            c.exponent = exponent;
            c.options = {{"transverse", scheme}, {"saturation", saturation}, {"ceiling", "off"}};
            SCOPED_TRACE(testing::Message()
                         << shape.size() << "-D, field " << static_cast<int>(magnetism) << ", "
                         << scheme << ", T^" << exponent << ", saturation " << saturation);
            expect_oracle(c);
          }
        }
      }
    }
  }
}

TEST_P(Kernel, MatchesTheOracleAtEveryRowLength) {
  for (int length = 1; length <= 26; ++length) {
    for (const char *scheme : {"centred", "mc", "symmetric"}) {
      Case c = rough_case({length, 3, 2}, Magnetism::with_nulls, 2, length / 2);
      c.options = {{"transverse", scheme}, {"ceiling", "off"}};
      SCOPED_TRACE(testing::Message() << length << " cells, " << scheme);
      expect_oracle(c);
    }
  }
}

TEST_P(Kernel, MatchesTheOracleAcrossTilesAndThreads) {
  for (const char *scheme : {"centred", "mc", "symmetric"}) {
    Case c = rough_case({300, 35, 4}, Magnetism::aligned, 2, 0);
    c.options = {{"transverse", scheme}, {"ceiling", "off"}, {"threads", "3"}};
    expect_oracle(c);
  }
}

// The temperature after one explicit step with the heat flux that the library reports.
Field stepped_by_flux(Case c, double tau) {
  Field t = c.temperature();
  const Solver s(c);
  check(rklc_compute_heat_flux(s, 0));
  for (int d = 0; d < c.ndim(); ++d) {
    const Field flux = s.heat_flux(d, RKLC_AT_FACES);
    Index faces = c.cells();
    ++faces[d];
    for (size_t n = 0; n < c.size(); ++n) {
      const Index cell = c.index(n);
      Index next = cell;
      ++next[d];
      const auto at = [&](const Index &i) {
        return flux[i[0] + faces[0] * (i[1] + faces[1] * i[2])];
      };
      t[n] += tau * (c.gamma - 1) * (at(cell) - at(next)) * c.area(d, cell) /
              (c.density[n] * c.volume(cell));
    }
  }
  return t;
}

// The limiter needs bounds = on, and the fluxes are compared through the change that they make in a
// short step. Where a repair has added to that, the reported flux is taken instead.
double distance_from_oracle(const Case &c, double tau, bool limited) {
  Case end = c;
  const Solver solver(end);
  solver.evolve(tau);
  const Field start = c.temperature();
  const Field found =
      solver.stat("repaired_cells") == 0 ? end.temperature() : stepped_by_flux(c, tau);
  Field expected = ScalarOperator(c, 0, limited).rate(start);
  for (size_t n = 0; n < c.size(); ++n) expected[n] = start[n] + tau * expected[n];
  return max_difference(found, expected) / max_difference(found, start);
}

TEST_P(Kernel, MatchesTheOracleWithTheJumpLimiter) {
  unsigned seed = 0;
  for (const auto &shape : kShapes) {
    for (const Magnetism magnetism : kMagnetisms) {
      for (const char *scheme : {"centred", "symmetric", "adaptive"}) {
        Case c = rough_case(shape, magnetism, 3, seed++ / 3);
        c.exponent = 2.5;
        c.options = {{"transverse", scheme},
                     {"limiter_floor", "0.8"},
                     {"ceiling", "off"},
                     {"integrator", "euler"}};
        const double tau = 1e-3 * Solver(c).dt();
        SCOPED_TRACE(testing::Message() << shape.size() << "-D, " << scheme);
        EXPECT_LT(distance_from_oracle(c, tau, true), 1e-10);
        EXPECT_EQ(distance_from_oracle(c, tau, false) > 1e-4,
                  shape.size() > 1 && magnetism != Magnetism::none);
      }
    }
  }
}

// The contrasts lie within the ramps of the limiter, of a rough face and of a steep jump.
TEST_P(Kernel, MatchesTheOracleWhereTheLimiterFadesIn) {
  for (const std::vector<int> &shape : {std::vector{19, 7}, {11, 4, 5}}) {
    for (const char *scheme : {"centred", "symmetric", "adaptive"}) {
      for (const double contrast : {1.07, 1.5}) {
        Case c = rough_case(shape, Magnetism::aligned, contrast, 2);
        c.options = {{"transverse", scheme},
                     {"limiter_floor", "1"},
                     {"ceiling", "off"},
                     {"integrator", "euler"}};
        SCOPED_TRACE(testing::Message() << shape.size() << "-D, " << scheme << ", " << contrast);
        const double tau = 1e-3 * Solver(c).dt();
        EXPECT_LT(distance_from_oracle(c, tau, true), 1e-9);
        EXPECT_GT(distance_from_oracle(c, tau, false), 1e-4);
      }
    }
  }
}

TEST_P(Kernel, MatchesTheOracleWhereVerticesMeetFronts) {
  for (const std::vector<int> &shape : {std::vector{19, 7}, {11, 4, 5}}) {
    for (const Magnetism magnetism : {Magnetism::aligned, Magnetism::with_perpendicular}) {
      Case c = rough_case(shape, magnetism, 3, 2);
      c.set_temperature(rough_case(shape, magnetism, 40, 2).temperature());
      c.options = {{"transverse", "symmetric"}, {"ceiling", "off"}, {"integrator", "euler"}};
      EXPECT_LT(distance_from_oracle(c, 1e-3 * Solver(c).dt(), true), 1e-10);
    }
  }
}

// The mean free path runs from below the onset of the bound on the gradient to far above it.
TEST_P(Kernel, MatchesTheOracleInCollisionlessGas) {
  unsigned seed = 0;
  for (const std::vector<int> &shape : {std::vector{19, 7}, {11, 4, 5}}) {
    for (const Magnetism magnetism : {Magnetism::aligned, Magnetism::with_nulls}) {
      for (const char *scheme : {"centred", "symmetric", "adaptive", "mc"}) {
        for (const double kappa : {8.0, 30.0, 1000.0}) {
          Case c = rough_case(shape, magnetism, 3, seed++);
          // Where the bound acts in full, some T is made too even for the rest of the limiter.
          Field t = c.temperature();
          for (size_t n = 0; n < c.size(); ++n) {
            if (kappa == 1000 && c.index(n)[0] < 6) t[n] = 1 + t[n] / 300;
          }
          c.set_temperature(t);
          c.kappa_par = kappa;
          c.exponent = seed % 2 * 2.5;
          c.options = {{"transverse", scheme},
                       {"limiter_floor", "0.8"},
                       {"ceiling", "off"},
                       {"integrator", "euler"}};
          EXPECT_LT(distance_from_oracle(c, 1e-3 * Solver(c).dt(), true), 1e-8)
              << shape.size() << "-D, " << scheme << ", kappa " << kappa;
        }
      }
    }
  }
}

// T is too even for the limiter, except across the faces where the density jumps.
TEST_P(Kernel, MatchesTheOracleAtJumpsInDensity) {
  for (const std::vector<int> &shape : {std::vector{19, 7}, {11, 4, 5}}) {
    Case c = rough_case(shape, Magnetism::aligned, 1.005, 1);
    const Field start = c.temperature();
    for (size_t n = 0; n < c.size(); n += 5) c.density[n] /= 30;
    c.set_temperature(start);
    c.options = {{"ceiling", "off"}, {"integrator", "euler"}};
    const double tau = 1e-3 * Solver(c).dt();
    EXPECT_LT(distance_from_oracle(c, tau, true), 1e-8);
    EXPECT_GT(distance_from_oracle(c, tau, false), 1e-4);
  }
}

TEST_P(Kernel, AppliesTheDocumentedCeiling) {
  for (const Magnetism magnetism : kMagnetisms) {
    for (const char *scheme : {"centred", "symmetric"}) {
      Case c = rough_case({28, 14}, magnetism, 2, 4);
      c.b[2].assign(c.b[2].size(), 0);  // so that the heat takes no longer path than the grid
      c.kappa_par = 10;                 // every cell is collisionless, and some are capped
      c.exponent = 2.5;
      c.options = {{"transverse", scheme}, {"ceiling_scale", "0.04"}};
      const double hottest = highest(c.temperature());
      const double length = 0.45 * 2.8 / 0.05;  // the gas is its own source of heat
      const bool at_vertices = std::string(scheme) == "symmetric" && magnetism != Magnetism::none;
      const double ceiling = 0.04 * (at_vertices ? 2 : 1) * 1.5 * std::pow(hottest, 1.5) * length /
                             (hottest - lowest(c.temperature()));
      expect_oracle(c, ceiling);
      const Solver solver(c);
      EXPECT_GT(solver.dt(), 0);
      EXPECT_GT(solver.stat("ceiling_cells"), 0);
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
