// The coefficient tables, against the paper and against what every table must satisfy.
#include "stepping/integrator.h"

#include <gtest/gtest.h>

#include <cmath>

namespace {

using rklc::Method;
using Table = std::vector<rklc::StageCoefficients>;

Table table_of(Method method, int stages) {
  Table table;
  rklc::Integrator(method, 0.01).tabulate(stages, table);
  return table;
}

// For dY/dt = z Y: the result by the recursion, and by the weighted sum of the stages' rates.
std::pair<double, double> amplify(const Table &table, double z) {
  double last = 1;
  double earlier = 1;
  double by_weights = 1;
  double sum = 1;
  for (const auto &c : table) {
    by_weights += c.weight * z * last;
    earlier =
        1 + c.mu * (last - 1) + c.nu * (earlier - 1) + z * (c.mu_tilde * last + c.gamma_tilde);
    std::swap(last, earlier);
    sum += c.in_sum * (last - 1);
  }
  return {table.back().in_sum != 0 ? sum : last, by_weights};
}

TEST(Rkl2, HasTheCoefficientsOfThePapersAppendix) {
  const Table t = table_of(Method::rkl2, 3);
  EXPECT_DOUBLE_EQ(t[0].mu_tilde, 2.0 / 15);
  EXPECT_DOUBLE_EQ(t[1].mu, 3.0 / 2);
  EXPECT_DOUBLE_EQ(t[1].nu, -1.0 / 2);
  EXPECT_DOUBLE_EQ(t[1].mu_tilde, 3.0 / 5);
  EXPECT_DOUBLE_EQ(t[1].gamma_tilde, -2.0 / 5);
  EXPECT_DOUBLE_EQ(t[2].mu, 25.0 / 12);
  EXPECT_DOUBLE_EQ(t[2].nu, -5.0 / 6);
  EXPECT_DOUBLE_EQ(t[2].mu_tilde, 5.0 / 6);
  EXPECT_DOUBLE_EQ(t[2].gamma_tilde, -5.0 / 9);
  const double z = -1.7;
  EXPECT_NEAR(amplify(t, z).first, 1 + z + z * z / 2 + z * z * z / 15, 1e-15);
}

TEST(Rkl2, PlacesItsStagesAtTheirTimes) {
  const int s = 11;
  const Table t = table_of(Method::rkl2, s);
  EXPECT_DOUBLE_EQ(t[1].time, t[0].mu_tilde);
  for (int j = 2; j < s; ++j) EXPECT_NEAR(t[j].time, (j * j + j - 2.0) / (s * s + s - 2), 1e-14);
}

TEST(Rkl2, TakesTheFewestOddStages) {
  const rklc::Integrator rkl2(Method::rkl2, 0);
  EXPECT_EQ(rkl2.stages_for(0.1, 201), 3);
  EXPECT_EQ(rkl2.stages_for(7, 201), 5);
  EXPECT_EQ(rkl2.stages_for(7.01, 201), 7);
  EXPECT_EQ(rkl2.stages_for(1e9, 201), 201);
}

TEST(RklSum, DampsTheStiffModesThatRkl2Halves) {
  for (const int s : {10, 25, 101, 245}) {
    const double z = s * s / 3.0;
    const Table sum = table_of(Method::rkl_sum, s), rkl2 = table_of(Method::rkl2, s);
    double worst = 0, worst_of_rkl2 = 0;
    for (int n = 1; n <= 4000; ++n) {
      const double x = z * std::pow(n / 4000.0, 2);
      worst = std::max(worst, std::abs(amplify(sum, -x).first - std::exp(-x)));
      worst_of_rkl2 = std::max(worst_of_rkl2, std::abs(amplify(rkl2, -x).first - std::exp(-x)));
    }
    EXPECT_LT(worst, 0.2) << s;
    EXPECT_GT(worst_of_rkl2, 0.6) << s;
  }
  EXPECT_EQ(rklc::Integrator(Method::rkl_sum, 0).stages_for(100, 201), 25);
}

TEST(Integrators, ReachAsFarAsPublished) {
  const auto stability_limit = [](Method method, int s) {
    return rklc::Integrator(method, 1e-12).stability_limit(s);
  };
  EXPECT_DOUBLE_EQ(stability_limit(Method::subcycle, 10), 10);
  EXPECT_DOUBLE_EQ(stability_limit(Method::rkl1, 10), 55);
  EXPECT_DOUBLE_EQ(stability_limit(Method::rkl2, 10), 27);
  EXPECT_DOUBLE_EQ(stability_limit(Method::rkg2, 10), 21);
  EXPECT_NEAR(stability_limit(Method::aag, 10), 100, 1e-6);
  EXPECT_NEAR(stability_limit(Method::rkc2, 100), 0.653 * 100 * 100 / 2, 3);
}

TEST(Integrators, AreStableWithinTheirReachAndHaveTheirOrder) {
  for (const Method method : {Method::subcycle, Method::aag, Method::rkc2, Method::rkl1,
                              Method::rkl2, Method::rkg2, Method::rkl_sum}) {
    const bool second_order = method == Method::rkc2 || method == Method::rkl2 ||
                              method == Method::rkg2 || method == Method::rkl_sum;
    for (int s = method == Method::rkl_sum ? 3 : 2; s <= (method == Method::aag ? 12 : 101); ++s) {
      SCOPED_TRACE(testing::Message() << "method " << static_cast<int>(method) << ", s = " << s);
      const Table table = table_of(method, s);
      double sum = 0;
      double moment = 0;
      for (const auto &c : table) sum += c.weight, moment += c.weight * c.time;
      EXPECT_NEAR(sum, 1, 1e-9);
      EXPECT_EQ(std::abs(moment - 0.5) < 1e-9, second_order);
      const double reach = rklc::Integrator(method, 0.01).stability_limit(s);
      for (int n = 0; n <= 200; ++n) {
        const auto [factor, by_weights] = amplify(table, -reach * n / 100);
        ASSERT_LE(std::abs(factor), 1 + 1e-9);
        ASSERT_NEAR(by_weights, factor, 1e-9);
      }
    }
  }
}

}  // namespace
