// No new cold or hot spot appears, whatever else is in the box.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

bool in_corner(const Index &cell) { return cell[0] < 3 && cell[1] < 3; }

// Dense gas in one corner, which widens the range of T and conducts little.
Case with_corner(Case c, double temperature) {
  for (size_t n = 0; n < c.size(); ++n) {
    if (!in_corner(c.index(n))) continue;
    c.density[n] = 1e4;
    c.pressure[n] = 1e4 * temperature;
  }
  return c;
}

// T on the field lines of the ring and beside them, which never meet the corner.
Field near_the_ring(const Case &c) {
  const Field t = c.temperature();
  Field values;
  for (size_t n = 0; n < c.size(); ++n) {
    const Point x = c.centre(c.index(n));
    if (std::hypot(x[0], x[1]) < 0.9) values.push_back(t[n]);
  }
  return values;
}

TEST(LocalBounds, GasBesideTheRingKeepsItsTemperatureDespiteADistantCorner) {
  for (const char *transverse : {"centred", "symmetric", "adaptive", "mc"}) {
    for (const auto &[patch, gas] :
         {std::pair{10.0, 0.1}, {12.0, 10.0}, {0.1, 10.0}, {8.0, 10.0}}) {
      for (const int steps : {1, 22}) {
        SCOPED_TRACE(testing::Message()
                     << transverse << ", " << patch << " in " << gas << ", " << steps << " steps");
        Case c = with_corner(ring(60, patch, gas), patch > gas ? 1e-3 : 30);
        c.options["transverse"] = transverse;
        const Case start = c;
        const Solver s(c);
        double floor = std::min(patch, gas);
        for (int step = 0; step < steps; ++step) {
          // The promise is for one advance. With `centred` a later one may deepen the spot.
          if (transverse == std::string("centred"))
            floor = std::min(floor, lowest(near_the_ring(c)));
          s.evolve(0.1 / steps);
          ASSERT_GE(lowest(near_the_ring(c)), 0.99 * floor);
          ASSERT_LE(highest(near_the_ring(c)), 1.01 * std::max(patch, gas));
        }
        EXPECT_EQ(broken_guarantee(start, c), "");
        EXPECT_GT(max_difference(near_the_ring(c), near_the_ring(start)),
                  0.5 * std::abs(patch - gas));
      }
    }
  }
}

TEST(LocalBounds, ManyShortStepsDoNotDeepenASpot) {
  for (const char *transverse : {"centred", "symmetric"}) {
    Case c = with_corner(ring(40, 18, 10), 1e-3);
    c.options["transverse"] = transverse;
    Case bare = c;
    bare.options["bounds"] = "off";
    EXPECT_GE(lowest(near_the_ring(evolved(c, 0.05, 1000))), 9.9) << transverse;
    EXPECT_LT(lowest(near_the_ring(evolved(bare, 0.05, 1000))), 9.9) << transverse;
  }
}

TEST(LocalBounds, HoldInThreeDimensionsAndOnBlocks) {
  for (const char *transverse : {"centred", "symmetric"}) {
    Case start = unit_box(3, 18);
    start.sides = {};
    start.options = {{"transverse", transverse}, {"saturation", "off"}};
    start.set_field({1, -0.6, 0.4});
    const auto radius = [](const Point &x) {
      return std::hypot(x[0] - 0.6, x[1] - 0.6, x[2] - 0.5);
    };
    start.set_temperature([&](const Point &x) { return radius(x) < 0.15 ? 30 : 1; });
    start = with_corner(start, 1e-3);
    const Case whole = evolved(start, 5e-3);
    const Field t = whole.temperature();
    for (size_t n = 0; n < t.size(); ++n) {
      if (radius(start.centre(start.index(n))) < 0.35) {
        ASSERT_GE(t[n], 0.99) << transverse;
      }
    }
    Blocks(start, {{{9}, {11}, {5}}}).evolve(5e-3);
    EXPECT_EQ(max_difference(start.pressure, whole.pressure), 0);
  }
}

// The extrema are not those of the whole box.
TEST(LocalBounds, KeepSecondOrderAtSmoothExtrema) {
  for (const char *transverse : {"centred", "symmetric"}) {
    const auto error = [&](int cells) {
      Case c = oblique_ridges(cells, transverse);
      const Field smooth = c.pressure;
      c.pressure[0] = 0.5;
      c.pressure[2] = 5;
      Field end = evolved(c, 2e-3, cells / 16).pressure;
      for (size_t n = 0; n < c.size(); ++n) {
        const Point x = c.centre(c.index(n));
        if (std::hypot(x[0] - 0.5, x[1] - 0.5) > 0.25) end[n] = smooth[n];
      }
      return max_difference(end, smooth);
    };
    EXPECT_GT(std::log2(error(96) / error(192)), 1.85) << transverse;
  }
}

}  // namespace
}  // namespace support
