// A fault in one block ends the task on all of them in the same round, which Blocks::run insists
// on, and no block writes.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

class BadValues : public testing::Test {
 protected:
  void expect_refusal(int status, double tau, const std::vector<std::string> &words) {
    const Field before = c.pressure;
    EXPECT_EQ(blocks.run(RKLC_TASK_ADVANCE, 0, tau), status);
    const std::string message = rklc_last_error();  // that of the last block
    for (const std::string &word : words) {
      EXPECT_NE(message.find(word), std::string::npos) << word << " is not in: " << message;
    }
    EXPECT_EQ(std::memcmp(before.data(), c.pressure.data(), sizeof(double) * c.size()), 0);
  }

  // Once the fault is mended, the same solvers carry on as if there had been none.
  void TearDown() override {
    blocks.evolve(kTau);
    EXPECT_EQ(c.pressure, evolved(tangle(24), kTau).pressure);
  }

  static constexpr double kTau = 0.01;
  Case c = tangle(24);
  Blocks blocks{c, {{{12}, {8}, {}}}};
  const size_t cell = c.offset({17, 4, 0});  // in block 1
};

TEST_F(BadValues, DensityOrPressure) {
  for (const auto &[name, field] : {std::pair{"density", &c.density}, {"pressure", &c.pressure}}) {
    for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL, 0.0, -2e-5}) {
      SCOPED_TRACE(bad);
      const double good = std::exchange((*field)[cell], bad);
      expect_refusal(RKLC_ERROR_DATA, kTau, {name, "(17, 4, 0)", bad == -2e-5 ? "-2e-05" : ""});
      EXPECT_EQ(blocks.run(RKLC_TASK_DT, 0, 0), RKLC_ERROR_DATA);
      EXPECT_EQ(blocks.run(RKLC_TASK_HEAT_FLUX, 0, 0), RKLC_ERROR_DATA);
      (*field)[cell] = good;
    }
  }
}

TEST_F(BadValues, MagneticField) {
  for (const double bad : {std::nan(""), HUGE_VAL}) {
    const double good = std::exchange(c.b[2][cell], bad);
    expect_refusal(RKLC_ERROR_DATA, kTau, {"B3", "(17, 4, 0)"});
    c.b[2][cell] = good;
  }
}

TEST_F(BadValues, TotalEnergyBelowTheKinetic) {
  Case moving = sine_wave(1, 8);
  Field momentum(8, 0.1);
  momentum[5] = 3;
  const Field before = moving.pressure;
  const Solver s(moving);
  check(rklc_unbind(s, RKLC_PRESSURE));
  check(rklc_bind(s, RKLC_TOTAL_ENERGY, moving.pressure.data(), moving.strides().data()));
  check(rklc_bind(s, RKLC_MOMENTUM1, momentum.data(), moving.strides().data()));
  for (const int other : {RKLC_MOMENTUM2, RKLC_MOMENTUM3}) {
    check(rklc_bind(s, other, momentum.data(), moving.strides().data()));
  }
  EXPECT_EQ(rklc_advance(s, 0, kTau), RKLC_ERROR_DATA);
  EXPECT_NE(std::strstr(rklc_last_error(), "(5, 0, 0)"), nullptr) << rklc_last_error();
  EXPECT_EQ(moving.pressure, before);
}

TEST_F(BadValues, NegativeTau) { expect_refusal(RKLC_ERROR_ARGUMENT, -1, {"tau", "-1"}); }

TEST_F(BadValues, AnImpossiblyLongTau) {
  check(blocks.run(RKLC_TASK_DT, 0, 0));
  expect_refusal(RKLC_ERROR_WORK_LIMIT, 1e30 * blocks.solvers[0].stat("dt_p"), {"work_limit"});
  EXPECT_LT(blocks.solvers[0].stat("stages"), 100);
}

// A front from a hot wall into cold gas, whose cost no forecast knows.
TEST(WorkLimit, IsKeptOrNothingIsWritten) {
  Case start(RKLC_CARTESIAN, {axis(48, 0, 1), axis(6, 0, 0.125)});
  start.kappa_par = 0.1;
  start.exponent = 2.5;
  start.options["saturation"] = "off";
  start.sides[0][0] = {RKLC_TEMPERATURE, 1};
  start.set_field({1, 0.3, 0});
  start.pressure.assign(start.size(), 1e-3);
  Case whole = start;
  const double stages = Solver(whole).evolve(2);
  for (const double limit : {stages / 10, stages - 1, stages}) {
    Case c = start;
    c.options["work_limit"] = std::to_string(limit);
    const Solver s(c);
    EXPECT_EQ(rklc_advance(s, 0, 2), limit < stages ? RKLC_ERROR_WORK_LIMIT : RKLC_OK);
    EXPECT_EQ(c.pressure, limit < stages ? start.pressure : whole.pressure);
  }
}

// As with kappa in the wrong units. The limit itself would come after thousands of super-steps.
TEST(WorkLimit, IsForeseenWithSpitzerConductivity) {
  Case c = sine_wave(1, 64);
  c.exponent = 2.5;
  const Field before = c.pressure;
  const Solver s(c);
  rklc_solver *const block = s;
  check(rklc_begin(s, RKLC_TASK_ADVANCE, 0, 1e9 * s.dt()));
  int status = RKLC_OK, request = RKLC_REQUEST_DONE, reductions = 0;
  while ((status = rklc_next(s, &request)) == RKLC_OK && request != RKLC_REQUEST_DONE) {
    check(rklc_reduce_blocks(&block, 1));
    ++reductions;
  }
  EXPECT_EQ(status, RKLC_ERROR_WORK_LIMIT);
  EXPECT_LT(reductions, 500);
  EXPECT_EQ(c.pressure, before);
}

TEST_F(BadValues, AFieldUnboundInOneBlock) {
  check(rklc_unbind(blocks.solvers[0], RKLC_DENSITY));
  expect_refusal(RKLC_ERROR_SETUP, kTau, {"RKLC_DENSITY"});
  check(rklc_bind(blocks.solvers[0], RKLC_DENSITY, c.density.data(), c.strides().data()));
}

TEST_F(BadValues, BlocksThatDisagreeOnAnOption) {
  check(rklc_set_option(blocks.solvers[2], "integrator", "rkl1"));
  expect_refusal(RKLC_ERROR_SETUP, kTau, {"integrator"});
  check(rklc_set_option(blocks.solvers[2], "integrator", "auto"));
}

TEST(MixedOptions, BlocksLeftAtTheDefaultFollowOneThatNamesRkl2) {
  Case c = tangle(24), named = c;
  named.options["integrator"] = "rkl2";
  Blocks blocks(c, {{{12}, {}, {}}});
  check(rklc_set_option(blocks.solvers[1], "integrator", "rkl2"));
  blocks.evolve(0.01);
  EXPECT_EQ(c.pressure, evolved(named, 0.01).pressure);
}

TEST_F(BadValues, ACallbackThatFailsInOneBlockDuringTheStages) {
  int calls = 0;
  const auto tiring = [](void *context, int, int, int count, const double *, double *parallel,
                         double *across) {
    std::fill_n(parallel, count, 0.1);
    std::fill_n(across, count, 0);
    return ++*static_cast<int *>(context) > 12 ? 1 : 0;  // a stage asks for each of 8 rows
  };
  check(rklc_set_conductivity_callback(blocks.solvers[1], tiring, &calls));
  expect_refusal(RKLC_ERROR_CALLBACK, kTau, {"callback"});
  check(rklc_set_conductivity(blocks.solvers[1], c.kappa_par, c.kappa_perp, c.exponent));
}

}  // namespace
}  // namespace support
