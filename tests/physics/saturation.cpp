// Thin gas takes heat no faster than its own saturated flux can carry it away, however dense the
// gas that feeds it.
#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

constexpr double kThin = 1e-3;
constexpr double kAngle = 0.5;  // of the field to the normal of the step

// The heat that has entered collisionless, cold gas from hot, dense gas, over what the saturated
// flux of the thin gas at the hot temperature would bring.
double heat_over_exact(int cells, const char *transverse, const char *bounds) {
  constexpr double kTime = 1.0 / 32;
  Case c(RKLC_CARTESIAN, {axis(cells, 0, 1), axis(2, 0, 2.0 / cells)});
  c.sides[1] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
  c.options = {{"transverse", transverse}, {"bounds", bounds}};
  c.set_field({std::cos(kAngle), std::sin(kAngle), 0});
  c.density = c.sample([](const Point &x) { return x[0] < 0.5 ? 1 : kThin; });
  c.set_temperature([](const Point &x) { return x[0] < 0.5 ? 1 : 0.01; });
  const Case end = evolved(c, kTime, cells);
  double gained = 0;
  for (int i = cells / 2; i < cells; ++i)
    gained += (end.pressure[i] - c.pressure[i]) / (c.gamma - 1) / cells;
  return gained / (5 * 0.3 * kThin * std::cos(kAngle) * kTime);
}

// On the coarsest grid the front crosses less than half of a cell.
TEST(Saturation, DenseGasFeedsThinGasAtTheThinGasRate) {
  for (const char *transverse : {"centred", "symmetric", "mc"}) {
    for (const char *bounds : {"on", "off"}) {
      SCOPED_TRACE(testing::Message() << transverse << ", bounds " << bounds);
      EXPECT_NEAR(heat_over_exact(16, transverse, bounds), 1, 0.26);
      EXPECT_NEAR(heat_over_exact(256, transverse, bounds), 1, 0.1);
    }
  }
}

}  // namespace
}  // namespace support
