// How rklc_mpi_attach communicates: one round of messages a stage, which travel while the cores of
// the blocks are computed, and a few reductions a super-step.
#include <set>

#include "part.h"
#include "spy.h"
#include "support/setups.h"

namespace {

using namespace support;

// The calls of an advance of some dt_p, after a first task.
Spy calls_of_advance(const Solver &s, double steps_of_dt_p) {
  const double tau = steps_of_dt_p * s.dt();
  spy.sends = spy.doubles_sent = spy.reductions = spy.waits = 0;
  s.evolve(tau);
  return spy;
}

// The other ranks whose parts touch this one's in a periodic box, and the halo cells that they
// hold.
std::pair<long, long> others_round(const Case &c, const Part &part) {
  std::vector<int> owner(c.size());
  for (size_t n = 0; n < c.size(); ++n) owner[n] = part.holds(c.index(n)) ? my_rank : 0;
  MPI_Allreduce(MPI_IN_PLACE, owner.data(), static_cast<int>(c.size()), MPI_INT, MPI_MAX,
                MPI_COMM_WORLD);
  std::multiset<int> others;
  const int planes = c.ndim() == 3 ? 1 : 0;
  const Index cells = c.cells();
  for (int k = part.begin[2] - planes; k < part.end[2] + planes; ++k) {
    for (int j = part.begin[1] - 1; j <= part.end[1]; ++j) {
      for (int i = part.begin[0] - 1; i <= part.end[0]; ++i) {
        others.insert(owner[c.offset(
            {(i + cells[0]) % cells[0], (j + cells[1]) % cells[1], (k + cells[2]) % cells[2]})]);
      }
    }
  }
  others.erase(my_rank);
  return {std::set<int>(others.begin(), others.end()).size(), others.size()};
}

void expect_one_round_a_stage(Case c, bool cuts_last_axis) {
  const Part part(c, cuts_last_axis);
  c.options["transverse"] = std::string("symmetric");  // which reads the whole halo
  const auto calls_for = [&](int stages) {
    c.options["stages"] = std::to_string(stages);
    const Solver s = part.attach(c);
    const Spy calls = calls_of_advance(s, 1);
    EXPECT_EQ(s.stat("stages"), stages);
    EXPECT_EQ(s.stat("halo_messages"), calls.sends);
    EXPECT_EQ(s.stat("halo_bytes"), 8 * calls.doubles_sent);
    EXPECT_EQ(s.stat("reductions"), calls.reductions);
    return calls;
  };
  const Spy few = calls_for(5), many = calls_for(15);
  const auto [others, halo_cells] = others_round(c, part);
  EXPECT_EQ(many.waits - few.waits, ranks > 1 ? 10 : 0);
  EXPECT_EQ(many.sends - few.sends, 10 * others);
  EXPECT_EQ(many.doubles_sent - few.doubles_sent, 10 * halo_cells);
  EXPECT_EQ(many.reductions, few.reductions);
}

TEST(Rounds, AStageIsOneScalarInOneRoundAndNoReduction) {
  for (Case c : {tangle(24), tangle(20, 3)}) {
    for (const char *bounds : {"off", "on"}) {
      c.options["bounds"] = bounds;
      expect_one_round_a_stage(c, false);
      expect_one_round_a_stage(c, true);
    }
  }
}

TEST(Rounds, ARankThatGivesOnlyCornersSendsNothingInAPlainStage) {
  if (ranks != 8) GTEST_SKIP() << "only two ranks along each axis have such a one";
  const auto sends_for = [](int stages) {
    Case c = tangle(20, 3);
    c.options = {{"bounds", "off"}, {"stages", std::to_string(stages)}};
    expect_serial_bits(c, 3);
    return calls_of_advance(Part(c).attach(c), 1).sends;
  };
  EXPECT_EQ(sends_for(15) - sends_for(5), 10 * 6);
}

TEST(Rounds, SettingUpTakesOneRoundAndTheWholeAdvanceThreeReductions) {
  Case c = tangle(24, 3);
  const Solver s = Part(c).attach(c);
  const Spy calls = calls_of_advance(s, 1);
  EXPECT_EQ(s.stat("super_steps"), 1);
  EXPECT_EQ(calls.waits, ranks > 1 ? s.stat("stages") + 1 : 0);
  EXPECT_EQ(calls.reductions, 3);
}

TEST(Rounds, RoughGasTakesAFewReductionsASuperStep) {
  Case noisy = tangle(48);
  const Field dice = noise(noisy.size(), 1);
  for (size_t n = 0; n < noisy.size(); ++n) noisy.pressure[n] *= 1 + 0.1 * dice[n];
  for (Case c : {noisy, disc(48), ring(48)}) {
    const Solver s = Part(c).attach(c);
    const Spy calls = calls_of_advance(s, 50);
    const double tries = s.stat("super_steps") + s.stat("retries");
    EXPECT_LE(calls.reductions, 7 * tries);
    EXPECT_LE(calls.waits, s.stat("stages") + 2 * s.stat("repair_sweeps") + 6 * tries);
  }
}

// A wall is imposed on a stage's result once all of it has been computed.
TEST(Overlap, MessagesTravelWhileAStageIsComputed) {
  if (ranks == 1) GTEST_SKIP() << "there are no messages";
  Case c = tangle(48);
  c.sides[0] = {};
  c.options = {{"stages", "7"}};
  const Part part(c, true);
  const Solver s = part.attach(c);
  std::set<long> overlapped;
  const rklc_temperature_fn wall = [](void *context, double, const double *, double *t) {
    if (spy.sends_under_way > 0) static_cast<std::set<long> *>(context)->insert(spy.waits);
    *t = 1;
    return 0;
  };
  for (const int side : {0, 1}) check(rklc_set_boundary_callback(s, 0, side, wall, &overlapped));
  calls_of_advance(s, 1);
  // The first stage's result waits for the step's length, and so for a reduction.
  EXPECT_EQ(static_cast<double>(overlapped.size()), s.stat("stages") - 1);
}

TEST(Overlap, ChangesNoBit) {
  for (const int ndim : {2, 3}) {
    for (const char *integrator : {"rkl2", "rkl_sum"}) {
      Case periodic = tangle(ndim == 2 ? 30 : 22, ndim), walled = periodic;
      walled.sides = {{{{{RKLC_TEMPERATURE, 2}, {RKLC_MIRROR}}},
                       {{{RKLC_OUTFLOW}, {RKLC_TEMPERATURE, 0.7}}},
                       {{{RKLC_TEMPERATURE, 1.5}, {RKLC_MIRROR}}}}};
      walled.options["transverse"] = "symmetric";
      walled.options.emplace("threads", "2");
      for (Case *c : {&periodic, &walled}) {
        c->options["integrator"] = integrator;
        expect_serial_bits(*c, 6, true);
      }
    }
  }
}

// Three blocks of a square of four. No rank lies across the inner corner, so the halos go axis by
// axis.
TEST(Rounds, RanksThatFormNoGridAreStillJoined) {
  if (ranks != 3) GTEST_SKIP() << "the shape has three blocks";
  Case c = tangle(24);
  c.sides = {};
  c.b = {};
  c.options = {
      {"saturation", "off"}};  // the blocks differ on a gradient along a face at the corner
  const Field start = c.pressure;
  Part part(c);
  part.begin = {my_rank == 1 ? 12 : 0, my_rank == 2 ? 12 : 0, 0};
  part.end = {part.begin[0] + 12, part.begin[1] + 12, 1};
  std::fill_n(part.neighbours, 6, MPI_PROC_NULL);
  if (my_rank == 0) {
    part.neighbours[1] = 1;
    part.neighbours[3] = 2;
  } else {
    part.neighbours[2 * my_rank - 2] = 0;
  }
  const Solver s(c, part.begin, part.end);
  for (int n = 0; n < 4; ++n) check(rklc_set_boundary(s, n / 2, n % 2, RKLC_MIRROR));
  check(rklc_mpi_attach(s, MPI_COMM_WORLD, part.neighbours));
  calls_of_advance(s, 20);
  double gain = 0, total = 0;
  for (size_t n = 0; n < c.size(); ++n) gain += c.pressure[n] - start[n];
  MPI_Allreduce(&gain, &total, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  EXPECT_GT(std::abs(gain), 1e-3);
  EXPECT_LT(std::abs(total), 1e-11);

  check(rklc_set_option(s, "saturation", "on"));
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_SETUP);
  EXPECT_TRUE(error_has("inner corner") && error_is_the_same_everywhere()) << rklc_last_error();
}

TEST(Rounds, ASideWithNoRankIsRefusedAfterAFirstAdvanceToo) {
  Case c = tangle(24);
  c.sides = {};
  if (ranks > 1) GTEST_SKIP() << "the other ranks would be left waiting";
  const Solver s = Part(c).attach(c);
  s.evolve(s.dt());
  check(rklc_set_boundary(s, 0, 1, RKLC_NEIGHBOUR));
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_CALLBACK);
  EXPECT_TRUE(error_has("had no rank for it")) << rklc_last_error();
}

}  // namespace
