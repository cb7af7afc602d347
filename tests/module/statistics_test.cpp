// The statistics that say how near an advance came to its limits, and where.
#include <gtest/gtest.h>

#include <cmath>

#include "module/rough_case.h"

namespace {

using namespace support;

Point cell_named(const Solver &solver, const std::string &name) {
  return {solver.stat((name + "1").c_str()), solver.stat((name + "2").c_str()),
          solver.stat((name + "3").c_str())};
}

// One hot cell, and two thin ones that have the same dt_p.
Case spike_and_holes() {
  Case c = unit_box(3, 8);
  c.options["saturation"] = "off";
  c.density[c.offset({6, 1, 2})] = c.density[c.offset({1, 5, 2})] = 0.5;
  Field t(c.size(), 1);
  t[c.offset({3, 2, 6})] = 10;
  c.set_temperature(t);
  return c;
}

// A mode that decays by exp(-z) bows by z^2 / 8 of its amplitude. The estimate is twice the bow,
// over a range of twice the amplitude.
TEST(Statistics, LargestErrorIsTheBowOfAResolvedMode) {
  for (const double z : {0.01, 0.04}) {
    Case c = sine_wave(1, 64);
    const Solver solver(c);
    solver.evolve(z / ((c.gamma - 1) * c.kappa_par * 4 * kPi * kPi));
    ASSERT_EQ(solver.stat("super_steps"), 1);
    EXPECT_NEAR(solver.stat("largest_error") / (z * z / 8), 1, 0.03);
  }
}

TEST(Statistics, LargestErrorFollowsTheTolerance) {
  for (const double tolerance : {0.05, 0.005}) {
    Case c = spike_and_holes();
    const Solver solver(c);
    check(rklc_set_real(solver, "tolerance", tolerance));
    solver.evolve(30 * solver.dt());
    EXPECT_LE(solver.stat("largest_error"), tolerance);
    EXPECT_GT(solver.stat("largest_error"), tolerance / 4);
    check(rklc_set_option(solver, "bounds", "off"));
    solver.evolve(solver.dt());
    EXPECT_EQ(solver.stat("largest_error"), 0);
  }
}

TEST(Statistics, StepCellIsTheCellThatShortenedAStep) {
  Case c = spike_and_holes();
  const Solver solver(c);
  solver.evolve(30 * solver.dt());
  ASSERT_GT(solver.stat("super_steps"), 1);
  EXPECT_EQ(cell_named(solver, "step_cell"), (Point{3, 2, 6}));
  solver.evolve(0.01 * solver.dt());
  EXPECT_EQ(cell_named(solver, "step_cell"), (Point{-1, -1, -1}));
}

// T rises and falls over 6 of 16 cells, with F_class = 1.6 kappa; q lies between 1.5 and 2.3.
TEST(Statistics, SaturatedShareCountsWhereTheClassicalFluxExceedsQ) {
  for (const char *scheme : {"centred", "symmetric"}) {
    for (int axis = 0; axis < 2; ++axis) {
      const auto share = [&](double kappa, const char *saturation) {
        Case c = unit_box(2, 16);
        c.kappa_par = kappa;
        c.options = {{"transverse", scheme}, {"saturation", saturation}};
        c.set_field(axis == 0 ? Point{1, 0, 0} : Point{0, 1, 0});
        c.set_temperature([&](const Point &x) {
          return 1 + std::max(0.3 - 1.6 * std::abs(x[axis] - 8.5 / 16), 0.0);
        });
        const Solver solver(c);
        solver.evolve(solver.dt());
        return solver.stat("saturated_share");
      };
      SCOPED_TRACE(testing::Message() << scheme << " along axis " << axis);
      // A centred difference rounds off the crest and the feet.
      const bool rounded = axis == 1 && std::string(scheme) == "centred";
      EXPECT_EQ(share(1.5, "on"), (rounded ? 4.0 : 6.0) / 16);
      EXPECT_EQ(share(0.9, "on"), 0);
      EXPECT_EQ(share(1.5, "off"), 0);
    }
  }
}

TEST(Statistics, AreTheSameOnAnyThreadsAndBlocks) {
  for (const char *scheme : {"centred", "symmetric"}) {
    Case start = rough_case({40, 24, 18}, Magnetism::aligned, 5, 1);
    start.kappa_par = 0.5;
    start.options["transverse"] = scheme;
    Case whole = start, threaded = start, cut = start;
    threaded.options.emplace("threads", "3");
    const Solver one(whole), several(threaded);
    Blocks blocks(cut, {{{13}, {5, 6}, {11}}});
    const double tau = 10 * one.dt();
    one.evolve(tau);
    several.evolve(tau);
    blocks.evolve(tau);
    for (const char *name :
         {"largest_error", "step_cell1", "step_cell2", "step_cell3", "saturated_share"}) {
      SCOPED_TRACE(testing::Message() << scheme << ", " << name);
      EXPECT_GE(one.stat(name), 0);
      EXPECT_EQ(several.stat(name), one.stat(name));
      for (const Solver &block : blocks.solvers) EXPECT_EQ(block.stat(name), one.stat(name));
    }
    EXPECT_NEAR(one.stat("saturated_share"), 0.5, 0.49);
  }
}

// No double can hold three such indices at once. Of equal cells, the first in memory is named.
TEST(Statistics, NameCellsAtOffsetsNearTwoBillion) {
  constexpr Point kOffset{1'999'999'990, 1'999'999'001, 1'999'999'503};
  for (const Cuts &cuts : {Cuts{}, Cuts{{{4}, {4}, {4}}}}) {
    Case c = spike_and_holes();
    const double tau = 30 * Solver(c).dt();
    Blocks blocks(c, cuts);
    for (size_t n = 0; n < blocks.solvers.size(); ++n) {
      for (int d = 0; d < 3; ++d) {
        const std::string name = "cell_offset" + std::to_string(d + 1);
        check(rklc_set_real(blocks.solvers[n], name.c_str(), kOffset[d] + 4 * (n >> d & 1)));
      }
    }
    blocks.evolve(tau);
    for (const Solver &block : blocks.solvers) {
      EXPECT_EQ(cell_named(block, "dt_cell"),
                (Point{kOffset[0] + 6, kOffset[1] + 1, kOffset[2] + 2}));
      EXPECT_EQ(cell_named(block, "step_cell"),
                (Point{kOffset[0] + 3, kOffset[1] + 2, kOffset[2] + 6}));
    }
  }
}

}  // namespace
