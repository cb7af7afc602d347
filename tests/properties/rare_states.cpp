// States on which a scheme can stall, and which too few random ones are like.
#include <gtest/gtest.h>

#include <string>

#include "random_case.h"
#include "scenes.h"

namespace support {
namespace {

void expect_stages(Scene scene, double tolerance, double most) {
  const Case start = scene.start;
  Case &c = scene.start;
  c.options["tolerance"] = std::to_string(tolerance);
  EXPECT_LT(Solver(c).evolve(scene.tau), most);
  const Case exact = converged(start, scene.tau);
  EXPECT_LT(worst_local_error(c, exact), worst_local_error(start, exact));  // it did conduct
}

// Without the limiter they need a repair in every step.
TEST(RareStates, ColdCellsBesideAFlatFront) {
  expect_stages({make_case({0, 2, {13, 3, 4}, 0, 0, 5, 3, 1, 2, 0, 0, 1, 3, 7, 2681}), 2.22073e-4},
                0.05, 5000);
  expect_stages({make_case({3, 2, {15, 5, 3}, 0, 6, 1, 6, 0, 1, 0, 0, 1, 3, 3, 366}), 0.019016},
                0.002, 1000);
}

// A repair in every step would take over 100,000 stages.
TEST(RareStates, ThinCellsInNearlyEvenGas) {
  Case c = make_case({0, 1, {17, 2, 11}, 0, 4, 5, 5, 1, 1, 1, 1, 0, 3, 5, 3949});
  c.kappa_par *= 10;
  c.kappa_perp *= 10;
  expect_stages({c, 4.205e-3}, 0.002, 10000);
}

TEST(RareStates, LayersUnderAGrazingField) {
  expect_stages(clouds(142317), 0.05, 5000);
  expect_stages(thin_layer(1451), 0.05, 5000);
  expect_stages(isothermal_lines(272500964), 0.05, 5000);
  expect_stages(collisionless_step(1582166540), 0.002, 20000);
}

// Here the flux at the vertices is exact, and only the limiter could change T.
TEST(RareStates, SteepRidgesAlongTheFieldStay) {
  const auto [c, tau] = isothermal_lines(1713172361);
  EXPECT_LT(worst_local_error(evolved(c, tau), c), 0.002);
}

}  // namespace
}  // namespace support
