// Running out of memory is an error code with nothing lost, and a steady run allocates nothing.
#include <gtest/gtest.h>

#include <algorithm>
#include <climits>

#include "counting_heap.h"
#include "support/setups.h"
#include "support/solver.h"

namespace support {
namespace {

constexpr double kTau = 0.02;

// Fails the call's first allocation, then its second and so on, each alone and with all that
// follow, until it gets through. Returns the number of allocations that were made to fail.
long fail_each_allocation(const std::function<void()> &prepare, const std::function<int()> &call,
                          const std::function<void()> &after_failure) {
  for (long n = 1;; ++n) {
    for (const bool for_good : {false, true}) {
      prepare();
      heap::first_failure = heap::requests + n;
      heap::last_failure = for_good ? LONG_MAX : heap::first_failure;
      const int status = call();
      heap::last_failure = -1;
      if (heap::requests < heap::first_failure) {
        EXPECT_EQ(status, RKLC_OK) << rklc_last_error();
        return n - 1;
      }
      EXPECT_EQ(status, RKLC_ERROR_MEMORY) << "allocation " << n << ": " << rklc_last_error();
      after_failure();
    }
  }
}

// Between them they repair cells, retry steps, and use each optional array.
std::vector<Case> varied_cases() {
  std::vector<Case> cases = {ring(24, 10, 0.1), disc(16), curved(RKLC_SPHERICAL, 3, 5),
                             curved(RKLC_POLAR, 2, 8)};
  cases[1].options = {{"saturation", "off"}, {"transverse", "adaptive"}};
  cases[2].options = {{"transverse", "symmetric"}, {"face_energy", "on"}};
  cases[3].options = {{"integrator", "aag"}, {"bounds", "off"}};
  cases[3].sides[0][1] = {RKLC_TEMPERATURE, 1.2};
  return cases;
}

class Allocation : public testing::Test {
 protected:
  void SetUp() override {
    rklc_set_error(std::string(4000, 'x').c_str());  // the thread may keep room for its error text
    evolved(tangle(4), kTau);
    live_at_start_ = heap::live;
  }
  void TearDown() override {
    if (!HasFailure()) {
      EXPECT_EQ(heap::live, live_at_start_);
    }
  }

 private:
  long live_at_start_ = 0;
};

TEST_F(Allocation, FailsInCreate) {
  const Case c = tangle(6, 3);
  const double *x = c.faces[0].data();
  rklc_solver *s = nullptr;
  const auto create = [&] { return rklc_create(RKLC_CARTESIAN, 3, c.cells().data(), x, x, x, &s); };
  EXPECT_GT(fail_each_allocation([] {}, create, [&] { EXPECT_EQ(s, nullptr); }), 0);
  rklc_destroy(s);
}

TEST_F(Allocation, FailsInATaskAndTheSolverCarriesOn) {
  for (const Case &start : varied_cases()) {
    const Field answer = evolved(start, kTau).pressure;
    for (const int task : {RKLC_TASK_DT, RKLC_TASK_ADVANCE, RKLC_TASK_HEAT_FLUX}) {
      Case c = start;
      std::unique_ptr<Solver> s;
      const auto prepare = [&] {
        c.pressure = start.pressure;
        s = std::make_unique<Solver>(c);
      };
      const auto call = [&] {
        double dt = 0;
        if (task == RKLC_TASK_DT) return rklc_compute_dt(*s, &dt);
        return task == RKLC_TASK_ADVANCE ? rklc_advance(*s, 0, kTau)
                                         : rklc_compute_heat_flux(*s, 0);
      };
      const auto carry_on = [&] {
        EXPECT_EQ(c.pressure, start.pressure);
        s->evolve(kTau);
        EXPECT_EQ(c.pressure, answer);
      };
      EXPECT_GT(fail_each_allocation(prepare, call, carry_on), 0);
    }
  }
}

TEST_F(Allocation, FailsInOneBlockAndAllStopTogether) {
  const Case start = ring(16, 10, 0.1);
  Case c = start;
  std::unique_ptr<Blocks> blocks;
  const auto prepare = [&] { blocks = std::make_unique<Blocks>(c, Cuts{{{5}, {}, {}}}); };
  const auto call = [&] { return blocks->run(RKLC_TASK_ADVANCE, 0, kTau); };
  EXPECT_GT(fail_each_allocation(prepare, call, [&] { EXPECT_EQ(c.pressure, start.pressure); }), 0);
}

TEST_F(Allocation, NoneInARepeatedAdvance) {
  for (Case c : varied_cases()) {
    const Solver s(c);
    s.evolve(kTau);
    const long before = heap::requests;
    for (const double tau : {kTau, kTau / 10, 5 * kTau}) s.evolve(tau);
    EXPECT_EQ(heap::requests, before) << "geometry " << c.geometry << ", " << c.size() << " cells";
  }
}

TEST_F(Allocation, NoneInARepeatedAdvanceOfBlocks) {
  Case c = ring(24, 10, 0.1);
  Blocks blocks(c, {{{7}, {12}, {}}});
  blocks.evolve(kTau);
  const long before = heap::requests;
  blocks.evolve(10 * kTau, 5);  // the heat, and with it the repair, reaches the other blocks
  EXPECT_EQ(heap::requests, before);
}

TEST_F(Allocation, AFailingCallbackLeaksNothing) {
  Case c = tangle(12);
  const Solver s(c);
  const auto wall = [](void *, double time, const double *, double *temperature) {
    *temperature = 1;
    return time > kTau / 2 ? 1 : 0;
  };
  for (int side = 0; side < 2; ++side) check(rklc_set_boundary_callback(s, 0, side, wall, nullptr));
  EXPECT_EQ(rklc_advance(s, 0, kTau), RKLC_ERROR_CALLBACK);
}

TEST_F(Allocation, AnUnfinishedTaskLeaksNothing) {
  Case c = tangle(12);
  const Solver s(c);
  int request = RKLC_REQUEST_DONE;
  check(rklc_begin(s, RKLC_TASK_ADVANCE, 0, kTau));
  check(rklc_next(s, &request));
  EXPECT_NE(request, RKLC_REQUEST_DONE);
}

}  // namespace
}  // namespace support
