#include "mhd/exact_sum.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <vector>

namespace mini {
namespace {

double sum_of(const std::vector<double> &terms) {
  ExactSum sum;
  for (const double term : terms) sum.add(term);
  return sum.value();
}

TEST(ExactSum, KeepsATermOfAnySizeBesideTheLargest) {
  using Limits = std::numeric_limits<double>;
  for (const double term : {0.0, Limits::denorm_min(), Limits::min(), -0.1, 1e51, Limits::max()}) {
    EXPECT_EQ(sum_of({Limits::max(), term, Limits::max(), -Limits::max(), -Limits::max()}), term);
  }
}

TEST(ExactSum, CancelsInAnyOrder) {
  constexpr int kTerms = 1000;
  const auto term = [](int n) { return std::ldexp(std::sin(n), n - kTerms / 2); };
  std::vector<double> terms{-1.0 / 3};
  for (int n = 0; n < kTerms; ++n) terms.insert(terms.end(), {term(n), -term(n * 7 % kTerms)});
  EXPECT_EQ(sum_of(terms), -1.0 / 3);
}

TEST(ExactSum, ReportsATermThatIsNotFinite) { EXPECT_TRUE(std::isnan(sum_of({1, INFINITY}))); }

}  // namespace
}  // namespace mini
