// The bounds keep temperatures in range without spoiling the answer.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

struct RingResult {
  double error, minimum, peak, exact_peak;
};

// To t = 1 with the tau that `stages` stages span.
RingResult run_ring(int cells, int stages, const char *transverse, const char *bounds = "on") {
  Case c = ring(cells);
  c.options.insert({{"transverse", transverse}, {"bounds", bounds}});
  const double energy = c.energy();
  const Solver s(c);
  const int steps = static_cast<int>(std::ceil(4 / (s.dt() * (stages * stages + stages - 2))));
  double minimum = 10;
  for (int step = 0; step < steps; ++step) {
    s.evolve(1.0 / steps);
    minimum = std::min(lowest(c.pressure), minimum);
  }
  EXPECT_NEAR(c.energy() / energy, 1, 1e-12);
  const Field exact = c.sample([](const Point &x) { return ring_solution(x, 1); });
  return {mean_difference(c.pressure, exact), minimum, highest(c.pressure), highest(exact)};
}

TEST(SlowRing, StaysInRangeAndLeaksLittle) {
  for (const auto &[transverse, limit] : {std::pair{"centred", 1.155e-2}, {"auto", 4.5e-3}}) {
    for (const int stages : {21, 51}) {
      SCOPED_TRACE(testing::Message() << transverse << ", s = " << stages);
      const RingResult result = run_ring(200, stages, transverse);
      EXPECT_LE(result.error, limit);
      EXPECT_GE(result.minimum, 10);
      // The symmetric scheme rings at the sharp edges: about 10.25 against the exact 10.21.
      EXPECT_LT(result.peak, result.exact_peak + 0.06);
    }
  }
}

TEST(Bounds, TheRingNeedsThem) {
  const RingResult bare = run_ring(50, 11, "centred", "off"), bounded = run_ring(50, 11, "centred");
  EXPECT_LT(bare.minimum, 9.99);
  EXPECT_GE(bounded.minimum, 10);
  EXPECT_LE(bounded.error, bare.error);
}

TEST(Bounds, AColdPatchIsTreatedAsAHotOneIs) {
  const Case hot = evolved(ring(50, 12, 10), 0.05, 5);
  Case cold = evolved(ring(50, 8, 10), 0.05, 5);
  EXPECT_LE(highest(cold.pressure), 10);
  for (double &temperature : cold.pressure) temperature = 20 - temperature;
  EXPECT_LT(mean_difference(cold.pressure, hot.pressure), 1e-5);
}

// Along the field the crest and trough stay where they are, and stay the extremes of the range.
TEST(Bounds, KeepSecondOrderAtExtremaThatDoNotDecay) {
  for (const char *transverse : {"centred", "symmetric"}) {
    const auto error = [&](int cells) {
      Case c = oblique_ridges(cells, transverse);
      return max_difference(evolved(c, 0.01, cells / 8).pressure, c.pressure);
    };
    EXPECT_GT(std::log2(error(48) / error(96)), 1.85) << transverse;
  }
}

TEST(Bounds, DoNotClipASmoothExtremum) {
  for (const int cells : {32, 33}) {  // the extrema lie on faces, then near centres
    Case c = sine_wave(2, cells, 0.9);
    c.set_field({1, 0.5, 0});
    Case bare = c;
    bare.options["bounds"] = "off";
    const Solver s(c);
    for (int step = 0; step < 10; ++step) {
      s.evolve(1e-3);
      EXPECT_EQ(s.stat("repaired_cells") + s.stat("retries"), 0);
    }
    EXPECT_LT(max_difference(c.pressure, evolved(bare, 1e-2, 10).pressure), 1e-14);
  }
}

// Too few stages are unstable. Clipping the result into range would leave a sawtooth.
TEST(Bounds, DoNotHideAnUnstableStep) {
  Case start = tangle(48);
  const Case exact = evolved(start, 0.02, 40);
  start.options["stages"] = std::to_string(3);
  const Case end = evolved(start, 0.02, 2);
  EXPECT_EQ(broken_guarantee(start, end), "");
  EXPECT_LT(misplaced_energy(end, exact), 0.02 * misplaced_energy(start, exact));
}

// One long super-step leaves a good part of every mode undamped.
TEST(Bounds, AVeryLongTauReachesEquilibrium) {
  for (const char *integrator : {"rkl2", "rkc2", "rkg2", "rkl1", "aag", "rkl_sum", "auto"}) {
    Case c = sine_wave(1, 64, 0.5);
    c.options["integrator"] = integrator;
    EXPECT_LT(std::abs(sine_amplitude(evolved(c, 2))), 0.01) << integrator;
  }
}

// The symmetric scheme's corner gradients cannot see a chequerboard; the centred scheme damps it.
TEST(Chequerboard, NeverGrows) {
  for (const int ndim : {2, 3}) {
    Case start = tangle(12, ndim);
    Field sign(start.size());
    for (size_t n = 0; n < start.size(); ++n) {
      const Index cell = start.index(n);
      sign[n] = (cell[0] + cell[1] + cell[2]) % 2 == 0 ? 1 : -1;
      start.pressure[n] = start.density[n] * (1 + 0.01 * sign[n]);
    }
    const auto share_left = [&](const char *transverse) {
      start.options = {{"transverse", transverse}, {"bounds", "off"}};
      const Field end = evolved(start, 1, 50).temperature();
      return std::abs(std::inner_product(end.begin(), end.end(), sign.begin(), 0.0)) /
             (0.01 * static_cast<double>(end.size()));
    };
    EXPECT_LT(share_left("centred"), 1e-2);
    EXPECT_LE(share_left("symmetric"), 1 + 1e-9);
  }
}

}  // namespace
}  // namespace support
