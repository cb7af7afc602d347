// Calls that could leave a rank waiting for ever, or abort the job, and must return an error.
#include "part.h"
#include "spy.h"
#include "support/setups.h"

namespace {

using namespace support;

// Each rank starts one send, too long to be buffered, which its receiver has given up on.
TEST(Failures, NoRankWaitsForItsSendsAfterOneHasFailed) {
  if (ranks != 3) GTEST_SKIP() << "each rank of a ring of three sends to both of the others";
  for (const bool first_task : {true, false}) {  // which has one exchange by the callback
    Case c(RKLC_CARTESIAN, {axis(9, 0, 1), axis(20000, 0, 2000)});
    c.set_periodic();
    c.set_temperature([](const Point &x) { return 2 + std::sin(2 * kPi * x[0]); });
    Case whole = c;
    const Field start = c.pressure;
    const Part part(c);
    const double tau = Solver(whole).dt();
    const auto fail = [&](const Solver &s) {
      spy.fail_sends = 1;
      spy.spared_sends = 1;
      EXPECT_EQ(rklc_advance(s, 0, tau), RKLC_ERROR_CALLBACK);
      EXPECT_TRUE(error_has("MPI_Isend")) << rklc_last_error();
      spy.fail_sends = 0;
      EXPECT_EQ(c.pressure, start);
    };
    const Solver s = part.attach(c);
    if (!first_task) s.dt();
    fail(s);
    {
      const Solver freed = part.attach(c);
      if (!first_task) freed.dt();
      fail(freed);
    }

    // The sends that were left behind do not get into the next advance.
    s.evolve(tau);
    Solver(whole).evolve(tau);
    for (size_t n = 0; n < c.size(); ++n) {
      if (part.holds(c.index(n)) && c.pressure[n] != whole.pressure[n]) {
        ADD_FAILURE() << "cell " << n;
        break;
      }
    }
  }
}

TEST(Failures, AnIntercommunicatorIsRefused) {
  if (ranks == 1) GTEST_SKIP() << "it joins two groups";
  MPI_Comm half = MPI_COMM_NULL, inter = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, my_rank % 2, 0, &half);
  MPI_Intercomm_create(half, 0, MPI_COMM_WORLD, 1 - my_rank % 2, 0, &inter);
  Case c = tangle(24);
  EXPECT_EQ(rklc_mpi_attach(Solver(c), inter, Part(c).neighbours), RKLC_ERROR_ARGUMENT);
  EXPECT_TRUE(error_has("intercommunicator")) << rklc_last_error();
  EXPECT_EQ(rklc_mpi_attach_mesh(nullptr, inter), RKLC_ERROR_ARGUMENT);
  EXPECT_TRUE(error_has("intercommunicator")) << rklc_last_error();
  PMPI_Comm_free(&inter);
  PMPI_Comm_free(&half);
}

// Only the first rank has the wall, so the others would never join in.
TEST(Failures, ACallbackCannotAttachItsSolver) {
  Case c = tangle(24);
  c.sides = {};
  const Part part(c);
  const Solver s = part.attach(c);
  struct Host {
    rklc_solver *s;
    const int *neighbours;
    int status;
  } host{s, part.neighbours, RKLC_OK};
  const rklc_temperature_fn wall = [](void *context, double, const double *, double *t) {
    Host &own = *static_cast<Host *>(context);
    own.status = rklc_mpi_attach(own.s, MPI_COMM_WORLD, own.neighbours);
    *t = 1;
    return 0;
  };
  if (my_rank == 0) check(rklc_set_boundary_callback(s, 0, 0, wall, &host));
  s.dt();
  EXPECT_EQ(host.status, my_rank == 0 ? RKLC_ERROR_SETUP : RKLC_OK);
}

}  // namespace
