// Blocks that are one cell thick, all with the same coordinates and no cell offsets.
#include "part.h"
#include "support/setups.h"

namespace {

using namespace support;

int swap_rows(void *context, int /*axis*/, int count, const double *send_low,
              const double *send_high, double *receive_low, double *receive_high) {
  const int *neighbours = static_cast<const int *>(context);
  MPI_Sendrecv(send_low, count, MPI_DOUBLE, neighbours[2], 0, receive_high, count, MPI_DOUBLE,
               neighbours[3], 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return MPI_Sendrecv(send_high, count, MPI_DOUBLE, neighbours[3], 1, receive_low, count,
                      MPI_DOUBLE, neighbours[2], 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

int reduce_rows(void * /*context*/, int operation, int count, double *values) {
  return MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                       operation == RKLC_REQUEST_MAX ? MPI_MAX : MPI_SUM, MPI_COMM_WORLD);
}

// On one rank the axis has one cell, and does not shorten dt_p. On more, heat flows along it.
TEST(ThinBlocks, AreToldFromAnAxisOfOneCell) {
  for (const bool own_callbacks : {false, true}) {
    Case whole(RKLC_CARTESIAN, {axis(8, 0, 2), axis(ranks, 0, 0.25 * ranks)});
    for (int j = 0; j <= ranks; ++j) whole.faces[1][j] = 0.25 * j;
    whole.sides[1] = {Side{RKLC_PERIODIC}, Side{RKLC_PERIODIC}};
    whole.set_temperature([](const Point &x) { return 1 + 0.1 * x[0] + x[1]; });
    Case row(RKLC_CARTESIAN, {whole.faces[0], {0, 0.25}});
    const auto own_row = [&] {
      const auto first = whole.pressure.begin() + 8L * my_rank;
      return Field(first, first + 8);
    };
    row.pressure = own_row();

    int neighbours[6] = {MPI_PROC_NULL,         MPI_PROC_NULL, (my_rank + ranks - 1) % ranks,
                         (my_rank + 1) % ranks, MPI_PROC_NULL, MPI_PROC_NULL};
    const Solver serial(whole), s(row);
    for (const int side : {0, 1}) check(rklc_set_boundary(s, 1, side, RKLC_NEIGHBOUR));
    check(own_callbacks ? rklc_set_communication(s, swap_rows, reduce_rows, nullptr, neighbours)
                        : rklc_mpi_attach(s, MPI_COMM_WORLD, neighbours));
    EXPECT_EQ(s.dt(), serial.dt());
    serial.evolve(0.1);
    s.evolve(0.1);
    EXPECT_EQ(row.pressure, own_row());
  }
}

}  // namespace
