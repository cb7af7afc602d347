// Kinds of state that too few random ones are of for the properties to meet them.
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "random_case.h"
#include "scenes.h"

namespace support {
namespace {

struct State {
  Recipe recipe;
  double kappa_factor, tau, tolerance;

  Case make() const {
    Case c = make_case(recipe);
    c.kappa_par *= kappa_factor;
    c.kappa_perp *= kappa_factor;
    c.options["tolerance"] = std::to_string(tolerance);
    return c;
  }
};

// Returns the stages.
double expect_tolerance(const State &state) {
  Case c = state.make();
  const Case exact = converged(c, state.tau);
  EXPECT_GT(worst_local_error(c, exact), state.tolerance) << state.recipe;
  const double stages = Solver(c).evolve(state.tau);
  EXPECT_LE(worst_local_error(c, exact), state.tolerance) << state.recipe;
  return stages;
}

// Returns the stages.
double expect_tolerance(Scene scene, double tolerance = 0.05) {
  Case &c = scene.start;
  Reference exact(c, scene.tau);
  EXPECT_GT(exact.error_of(c, 1), tolerance);
  c.options["tolerance"] = std::to_string(tolerance);
  const double stages = Solver(c).evolve(scene.tau);
  EXPECT_LE(exact.error_of(c, tolerance), tolerance);
  return stages;
}

// They fill and drain at a saturated rate, under the ceiling.
TEST(RareStates, ThinCellsThatADenseNeighbourHeats) {
  expect_tolerance({{1, 2, {11, 10, 2}, 0, 5, 5, 3, 2, 1, 1, 1, 0, 0, 7, 9450}, 10, 6e-3, 0.05});
  expect_tolerance({{0, 2, {16, 6, 9}, 0, 5, 4, 5, 1, 1, 1, 1, 0, 0, 9, 2098}, 100, 1.7e-2, 0.05});
  expect_tolerance(
      {{2, 0, {16, 6, 7}, 1, 1, 2, 3, 2, 3, 1, 1, 0, 0, 7, 4840}, 100, 1.695e-3, 0.05});
  expect_tolerance(
      {{0, 1, {18, 7, 6}, 1, 2, 4, 6, 0, 2, 0, 0, 0, 0, 2, 7738}, 100, 1.892e-2, 0.05});
}

TEST(RareStates, ErrorsThatGrowOverManySteps) {
  expect_tolerance(
      {{0, 2, {15, 11, 4}, 0, 6, 0, 6, 1, 1, 0, 0, 0, 3, 6, 8196}, 10, 0.307081, 0.01});
  expect_tolerance({{2, 2, {8, 10, 6}, 0, 7, 3, 5, 1, 3, 1, 0, 0, 0, 7, 66}, 1, 0.0107971, 0.05});
  expect_tolerance({{1, 0, {7, 3, 10}, 0, 7, 3, 2, 1, 2, 1, 1, 1, 0, 5, 8946}, 1, 13.2, 0.05});
}

TEST(RareStates, AFrontThatIsLateAfterAFewSteps) {
  expect_tolerance({{2, 1, {15, 2, 8}, 1, 5, 0, 2, 1, 3, 1, 0, 1, 3, 4, 9240}, 1, 4.00647, 0.05});
  expect_tolerance({{3, 0, {17, 0, 0}, 1, 0, 4, 1, 0, 1, 1, 0, 0, 0, 5, 6336}, 1, 0.0644468, 0.05});
  expect_tolerance({{2, 0, {12, 13, 0}, 0, 1, 2, 2, 0, 3, 0, 0, 0, 0, 7, 648}, 1, 0.211639, 0.05});
}

TEST(RareStates, FewStepsAcrossAJumpInDensity) {
  expect_tolerance(
      {{3, 0, {16, 5, 5}, 1, 7, 6, 3, 1, 1, 1, 0, 1, 0, 2, 3538}, 1, 2.27217e-3, 0.05});
}

TEST(RareStates, StepsInCollisionlessGasUnderAGrazingField) {
  expect_tolerance(
      {{0, 2, {13, 5, 1}, 0, 5, 5, 4, 1, 1, 0, 1, 0, 0, 10, 2524}, 1, 0.0731468, 0.05});
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Scene step = collisionless_step(seed);
    EXPECT_LE(Reference(step.start, step.tau).error_of(evolved(step.start, step.tau), 0.05), 0.05)
        << seed;
  }
}

// Without the bound on the gradient, the least error leads each of these to another lasting state.
TEST(RareStates, AFaceThatASaturatedOneBesideItCouldStop) {
  expect_tolerance(collisionless_step(2295290254));
  expect_tolerance(collisionless_step(3403347458), 0.01);
  expect_tolerance(collisionless_step(2876537340), 0.002);
  EXPECT_LT(expect_tolerance(collisionless_step(1582166540), 0.002), 20000);
}

TEST(RareStates, ACollisionlessStepWithMc) {
  for (unsigned seed = 100000; seed < 100040; ++seed) {
    Scene step = collisionless_step(seed);
    Case &c = step.start;
    c.options["transverse"] = "mc";
    step.tau = 0.3 * std::min(c.faces[1][1], 1.0);  // as long as one pass is trusted for
    EXPECT_LE(Reference(c, step.tau).error_of(evolved(c, step.tau), 0.05), 0.05) << seed;
  }
}

TEST(RareStates, CappedGasInALongAdvance) {
  expect_tolerance(collisionless_step(61));
  expect_tolerance(collisionless_step(75));
  expect_tolerance(collisionless_step(525));
  expect_tolerance(clouds(552));
}

// Without the bound on the gradient into it, such a layer keeps the slope that long steps give it.
TEST(SlowRareStates, AHotLayerUnderAGrazingField) {
  EXPECT_LT(expect_tolerance(clouds(142317)), 5000);
  EXPECT_LT(expect_tolerance(thin_layer(1451)), 5000);
  expect_tolerance(thin_layer(2895), 0.01);
}

TEST(SlowRareStates, StagesWhoseSwingsTheLimiterTurnsIntoAFlow) {
  for (const unsigned seed : {435004, 909004}) expect_tolerance(thin_layer(seed), 0.01);
}

TEST(SlowRareStates, GasAtVerticesThatIsOnTheEdgeOfBeingRough) {
  // Here the symmetric flux is exact, and only the limiter could change T.
  const auto [c, tau] = isothermal_lines(1713172361);
  EXPECT_LT(worst_local_error(evolved(c, tau), c), 0.002);
}

TEST(SlowRareStates, ASteepeningRidgeAtVertices) {
  EXPECT_LT(expect_tolerance(isothermal_lines(272500964)), 5000);
}

// The distant gas turns the jump limiter on. Bounds on the gradient of this smooth, collisionless
// gas would change it by up to 9%. It may change by half of the default tolerance.
TEST(SlowRareStates, RoughGasElsewhereHardlyChangesTheLeakAtVertices) {
  for (const unsigned seed : {33, 79, 221}) {
    auto [c, tau] = isothermal_lines(seed);
    c.options["tolerance"] = "0.01";
    const double hottest = highest(c.temperature());
    const Case alone = advance_beside_other_gas(c, 2, hottest, 0, tau);
    const Case beside = advance_beside_other_gas(c, 2, 0.7 * hottest, 0.3, tau);
    EXPECT_GT(worst_local_error(c, alone), 0.01) << seed;
    EXPECT_LT(worst_local_error(beside, alone), 0.025) << seed;
  }
}

TEST(RareStates, AJumpLimiterThatFadesWithinAStep) {
  Scene step = collisionless_step(238);
  step.start.kappa_par = 5836.721314;
  expect_tolerance(step, 0.009);
}

TEST(SlowRareStates, LongStepsThatLeakAcrossTheFieldAtVertices) {
  for (const unsigned seed : {37, 185, 295}) expect_tolerance(isothermal_lines(seed));
}

TEST(SlowRareStates, AShallowSpotThatEveryStepRepairs) {
  expect_tolerance(isothermal_lines(351));
  expect_tolerance(isothermal_lines(318), 0.002);
}

TEST(RareStates, CappedFluxAcrossTheFieldAtVertices) {
  expect_tolerance(
      {{3, 2, {1, 9, 5}, 0, 4, 0, 3, 1, 1, 0, 1, 0, 3, 8, 9839}, 1000, 9.2638e-3, 0.05});
}

TEST(RareStates, ColdCellsThatShareAVertexWithHotOnes) {
  expect_tolerance({{1, 1, {12, 10, 4}, 1, 1, 1, 5, 0, 3, 0, 0, 0, 3, 9, 4061}, 1, 0.546033, 0.05});
  expect_tolerance(
      {{1, 1, {16, 11, 1}, 0, 0, 1, 4, 1, 2, 0, 0, 0, 3, 4, 2543}, 1, 0.0128188, 0.01});
  expect_tolerance(
      {{3, 2, {15, 12, 2}, 1, 7, 5, 5, 1, 2, 0, 0, 0, 3, 10, 9765}, 1, 5.11564e-3, 0.05});
}

TEST(RareStates, EvenGasOnBothSidesOfAGreatJumpAtVertices) {
  expect_tolerance(clouds(3843757472));
  const State state{{3, 2, {0, 9, 10}, 1, 1, 2, 6, 0, 3, 1, 1, 0, 3, 3, 949}, 1, 5.10603e-5, 0.05};
  const Case c = state.make();
  EXPECT_LE(worst_local_error(evolved(c, state.tau), converged(c, state.tau)), 0.05);
}

// Without the limiter they need a repair in every step, and thousands of stages.
TEST(RareStates, ColdCellsBesideAFlatFrontAtVertices) {
  EXPECT_LT(expect_tolerance(
                {{0, 2, {13, 3, 4}, 0, 0, 5, 3, 1, 2, 0, 0, 1, 3, 7, 2681}, 1, 2.22073e-4, 0.05}),
            5000);
  EXPECT_LT(expect_tolerance(
                {{3, 2, {15, 5, 3}, 0, 6, 1, 6, 0, 1, 0, 0, 1, 3, 3, 366}, 1, 0.019016, 0.002}),
            1000);
}

TEST(RareStates, GasThatCeasesToBeRoughNearTheEnd) {
  expect_tolerance({{0, 2, {15, 14, 1}, 1, 3, 0, 5, 0, 1, 0, 0, 1, 3, 8, 9431}, 1, 41.5995, 0.002});
}

TEST(RareStates, AStiffModeThatTheSumsEstimateMisses) {
  expect_tolerance({{2, 2, {1, 1, 3}, 0, 2, 6, 3, 0, 1, 1, 0, 0, 0, 5, 4354}, 1, 200.422, 0.002});
}

TEST(RareStates, PassesThatConvergeSlowly) {
  expect_tolerance(
      {{1, 1, {11, 4, 3}, 0, 7, 0, 1, 1, 2, 0, 0, 0, 0, 9, 3191}, 1000, 0.0550787, 0.01});
}

TEST(RareStates, OneStepWhoseEstimateIsTooLow) {
  expect_tolerance(
      {{0, 2, {17, 1, 7}, 0, 2, 5, 5, 2, 2, 1, 1, 0, 3, 4, 9966}, 1, 2.17954e-2, 0.05});
  expect_tolerance({{1, 0, {1, 11, 7}, 1, 1, 1, 5, 0, 3, 0, 0, 0, 0, 9, 2293}, 1, 4499.14, 0.01});
  expect_tolerance(
      {{0, 1, {1, 4, 12}, 0, 4, 3, 5, 2, 3, 1, 0, 0, 0, 1, 1665}, 1, 3.22771e-3, 0.002});
}

// A repair in every step would take over 100,000 stages.
TEST(RareStates, ThinCellsInNearlyEvenGas) {
  EXPECT_LT(expect_tolerance(
                {{0, 1, {17, 2, 11}, 0, 4, 5, 5, 1, 1, 1, 1, 0, 3, 5, 3949}, 10, 4.205e-3, 0.002}),
            10000);
}

TEST(RareStates, ACellAtTheEdgeOfARangeThatShrinks) {
  expect_tolerance({{2, 2, {7, 10, 1}, 1, 1, 0, 3, 1, 1, 1, 0, 0, 0, 9, 1530}, 1, 49.4113, 0.002});
}

// Its second pass takes over three times the stages of the first.
const State kCostlyToConfirm{
    {3, 1, {9, 5, 1}, 1, 4, 0, 5, 1, 2, 1, 0, 1, 0, 9, 6555}, 1, 41.8176231, 0.002};

TEST(RareStates, AFinerPassThatMeetsTheWorkLimitIsGivenUp) {
  const auto advance = [](Case &c, double work_limit) {
    c.options["work_limit"] = std::to_string(work_limit);
    c.options["face_energy"] = "on";
    const Case start = c;
    const Solver s(c);
    const double stages = s.evolve(kCostlyToConfirm.tau);
    EXPECT_EQ(s.stat("passes"), 1);
    EXPECT_LT(unexplained_energy(start, c, s), 1e-11);
    return stages;
  };
  Case once = kCostlyToConfirm.make(), again = once;
  const double one_pass = advance(once, 8000);
  const double stages = advance(again, 5.05 * one_pass);
  EXPECT_GT(stages, 4 * one_pass);
  EXPECT_LE(stages, 5.05 * one_pass);
  EXPECT_LT(worst_local_error(again, once), 1e-6);
}

}  // namespace
}  // namespace support
