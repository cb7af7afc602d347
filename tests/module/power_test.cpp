// The kernels' powers of T against the C library, on every instruction set that the machine has.
#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>
#include <vector>

#include "kernel/cellwise.h"
#include "module/instruction_sets.h"

namespace {

// A whole number of vectors of temperatures that cover a range, in no order.
std::vector<double> scattered_over(const rklc::Range &range) {
  constexpr int kCount = 4096;
  std::vector<double> values(kCount);
  for (int n = 0; n < kCount; ++n)
    values[n] = range.low * std::pow(range.high / range.low, n * 1531 % kCount / (kCount - 1.0));
  return values;
}

std::vector<double> raised(const std::vector<double> &temperatures, double lowest,
                           double exponent) {
  std::vector<double> powers(temperatures.size());
  rklc::raise_to_power(temperatures.data(), {lowest, INFINITY}, exponent, powers.size(),
                       powers.data());
  return powers;
}

TEST(PowerOfT, IsRightToAFewUnitsInTheLastPlace) {
  for (const int64_t target : support::instruction_sets()) {
    support::use_instruction_set(target);
    for (const rklc::Range range : {rklc::Range{0.5, 1.5}, {1e4, 1e9}, {1e-14, 1e14}}) {
      const std::vector<double> t = scattered_over(range);
      for (const double exponent : {-10.0, -9.7, -2.49, -0.5, -1e-3, 0.0, 1.0 / 3, 1.0, 1.5, 2.0,
                                    2.3, 2.5, 2.51, 6.5, 9.99}) {
        const std::vector<double> found = raised(t, range.low, exponent);
        double worst = 0;
        for (size_t n = 0; n < t.size(); ++n) {
          const double error = std::abs(found[n] / std::pow(t[n], exponent) - 1);
          if (!(error <= worst)) worst = std::isnan(error) ? INFINITY : error;
        }
        // The rounding of T alone changes the power by `exponent` times as much.
        EXPECT_LE(worst / DBL_EPSILON, 3 + 2 * std::abs(exponent))
            << "T^" << exponent << " from " << range.low;
      }
    }
  }
  support::use_instruction_set(0);
}

TEST(PowerOfT, IsNotSpoiledByACellAtAFloor) {
  const std::vector<double> t = scattered_over({0.5, 1.5});
  for (const double exponent : {0.3, 2.3, 9.99}) {
    const std::vector<double> found = raised(t, 1e-200, exponent);
    for (size_t n = 0; n < t.size(); ++n)
      ASSERT_NEAR(found[n] / std::pow(t[n], exponent), 1, 1e-14) << t[n] << "^" << exponent;
  }
}

TEST(PowerOfT, DoesNotDependOnTheOtherCells) {
  const std::vector<double> t = scattered_over({1, 1e12});
  const std::vector<double> together = raised(t, 1, 2.3);
  for (size_t n = 0; n < t.size(); ++n)
    ASSERT_EQ(raised(std::vector(rklc::kMaxLanes, t[n]), 1, 2.3)[0], together[n]) << t[n];
}

}  // namespace
