// Every rank holds the whole case, solves its own part through the adapter, and compares it with
// its own serial solution. The tests use EXPECT, since a rank that left early would hang the rest.
#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "part.h"
#include "spy.h"
#include "support/setups.h"
#include "support/solver.h"
#include "world.h"

namespace {

using namespace support;

TEST(SameBits, PeriodicBoxes) {
  expect_serial_bits(sine_wave(1, 37), 30);
  expect_serial_bits(tangle(23, 2), 30);
  expect_serial_bits(tangle(11, 3), 10);
}

TEST(SameBits, StretchedSphere) {
  for (int ndim = 1; ndim <= 3; ++ndim) {
    expect_serial_bits(curved(RKLC_SPHERICAL, ndim, ndim == 1 ? 29 : 9), 20);
  }
}

TEST(SameBits, WhileBoundsAreRepaired) {
  Case c = ring(30, 10, 0.1);
  EXPECT_GT(expect_serial_bits(c, 10), 0);
  c.options["transverse"] = "symmetric";
  expect_serial_bits(c, 10);

  Case cube = unit_box(3, 9);
  cube.set_field(Point{1, 0.5, 0.3});
  cube.set_temperature([](const Point &x) {
    return std::hypot(x[0] - 0.6, x[1] - 0.6, x[2] - 0.6) < 0.2 ? 10 : 0.1;
  });
  EXPECT_GT(expect_serial_bits(cube, 3), 0);
}

TEST(SameBits, WhenEveryRankSetsBoundariesAfterAttaching) {
  Case c = curved(RKLC_SPHERICAL, 1, 29), whole = c;
  const Part part(c);
  const Solver serial(whole), parallel = part.attach(c);
  for (const Solver *s : {&serial, &parallel}) {
    check(rklc_set_boundary_temperature(*s, 0, 1, 3));
    check(rklc_set_boundary(*s, 0, 0, RKLC_OUTFLOW));
    s->evolve(20 * s->dt());
  }
  for (int i = part.begin[0]; i < part.end[0]; ++i) EXPECT_EQ(c.pressure[i], whole.pressure[i]);
}

TEST(Errors, ABadCellOnOneRankStopsAllAlike) {
  Case c = tangle(24);
  const Field start = c.pressure;
  const Solver s = Part(c).attach(c);
  c.density[c.offset({22, 21, 0})] = -2;
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_DATA);
  EXPECT_TRUE(error_has("density") && error_has("(22, 21")) << rklc_last_error();
  EXPECT_TRUE(error_is_the_same_everywhere()) << rklc_last_error();
  EXPECT_EQ(c.pressure, start);

  c.density[c.offset({22, 21, 0})] = 1;
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_OK) << rklc_last_error();
}

TEST(Errors, AFieldUnboundOnOneRankStopsAll) {
  Case c = tangle(24);
  const Solver s = Part(c).attach(c);
  if (my_rank == ranks - 1) check(rklc_unbind(s, RKLC_DENSITY));
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_SETUP);
}

TEST(Errors, AFailedMpiCallIsAStatus) {
  for (int Spy::*fault : {&Spy::fail_sends, &Spy::fail_reductions}) {
    Case c = tangle(24);
    const Field start = c.pressure;
    const Solver s = Part(c).attach(c);
    spy.*fault = 1;
    EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_CALLBACK);
    spy = {};
    EXPECT_TRUE(error_has(fault == &Spy::fail_sends ? "MPI_Isend" : "MPI_Allreduce"))
        << rklc_last_error();
    EXPECT_EQ(c.pressure, start);
  }
}

TEST(Errors, NeighboursOfDifferentSizesAreNoticed) {
  if (ranks != 2) GTEST_SKIP() << "a third rank would be left waiting";
  Case c = tangle(24);
  Part part(c);
  part.end[1] -= my_rank;
  const Solver s = part.attach(c);
  EXPECT_EQ(rklc_advance(s, 0, 1e-3), RKLC_ERROR_CALLBACK);
  EXPECT_TRUE(error_has(my_rank ? "truncated" : "same number of cells")) << rklc_last_error();
}

TEST(Attach, OneRanksMistakeIsRefusedOnAll) {
  Case c = tangle(24);
  const Part right(c);
  const Solver s(c, right.begin, right.end);
  const auto expect_refusal = [&](const Part &wrong, const char *words) {
    const int *neighbours = (my_rank == ranks - 1 ? wrong : right).neighbours;
    EXPECT_EQ(rklc_mpi_attach(s, MPI_COMM_WORLD, neighbours), RKLC_ERROR_ARGUMENT);
    EXPECT_TRUE(error_has(words) && error_is_the_same_everywhere()) << rklc_last_error();
  };
  spy = {};
  Part wrong = right;
  wrong.neighbours[1] = ranks;
  expect_refusal(wrong, "or MPI_PROC_NULL");
  wrong.neighbours[1] = MPI_PROC_NULL;
  expect_refusal(wrong, "neighbours[1] must be");

  rklc_solver *handle = s;
  EXPECT_EQ(rklc_mpi_attach(my_rank ? handle : nullptr, MPI_COMM_WORLD, right.neighbours),
            RKLC_ERROR_ARGUMENT);
  EXPECT_EQ(rklc_mpi_attach(s, MPI_COMM_NULL, right.neighbours), RKLC_ERROR_ARGUMENT);
  EXPECT_EQ(spy.communicators, 0);
}

TEST(Attach, TheCommunicatorIsPrivateAndFreed) {
  Case c = tangle(24);
  const Part part(c);
  double stray = 0;
  int arrived = 0;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(&stray, 1, MPI_DOUBLE, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
  spy = {};
  {
    const Solver s = part.attach(c);
    check(rklc_mpi_attach(s, MPI_COMM_WORLD, part.neighbours));
    EXPECT_EQ(spy.communicators, 1);
    s.evolve(1e-3);
  }
  EXPECT_EQ(spy.communicators, 0);
  MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
  EXPECT_FALSE(arrived);
  MPI_Cancel(&request);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
}

}  // namespace

int main(int argc, char **argv) {
  Case c = tangle(24);
  const int none[6] = {MPI_PROC_NULL, MPI_PROC_NULL, MPI_PROC_NULL,
                       MPI_PROC_NULL, MPI_PROC_NULL, MPI_PROC_NULL};
  const bool early = rklc_mpi_attach(Solver(c), MPI_COMM_WORLD, none) == RKLC_ERROR_SETUP;

  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &my_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  testing::InitGoogleTest(&argc, argv);
  GTEST_FLAG_SET(brief, my_rank != 0);
  GTEST_FLAG_SET(catch_exceptions, false);
  const int failed = RUN_ALL_TESTS();

  // This solver outlives MPI: using it is an error, and destroying it is safe.
  const Solver survivor = Part(c).attach(c);
  MPI_Finalize();
  const bool late = rklc_advance(survivor, 0, 1e-3) == RKLC_ERROR_CALLBACK;
  return failed || !early || !late;
}
