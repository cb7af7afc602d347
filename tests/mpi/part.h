// One rank's part of a case, joined to the others by rklc_mpi_attach.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/solver.h"
#include "world.h"

namespace support {

// This rank's part of a case. The parts shrink along each axis, so that no split is even. The
// most cuts go across the first axis, or across the last.
struct Part {
  explicit Part(const Case &c, bool cuts_last_axis = false) {
    Index count{1, 1, 1};
    for (int d = 0; d < c.ndim(); ++d) count[d] = 0;
    MPI_Dims_create(ranks, 3, count.data());
    if (cuts_last_axis) std::reverse(count.begin(), count.begin() + c.ndim());
    for (int d = 0, step = 1; d < 3; step *= count[d], ++d) {
      const int n = count[d], place = my_rank / step % n;
      const auto cut = [&](int m) { return int(c.cells()[d] * std::pow(double(m) / n, 0.7)); };
      begin[d] = cut(place);
      end[d] = cut(place + 1);
      for (int side = 0; side < 2; ++side) {
        const int other = place + 2 * side - 1;
        const bool wraps = d < c.ndim() && c.sides[d][side].kind == RKLC_PERIODIC;
        neighbours[2 * d + side] = wraps || (other >= 0 && other < n)
                                       ? my_rank + ((other + n) % n - place) * step
                                       : MPI_PROC_NULL;
      }
    }
  }

  Solver attach(Case &c) const {
    Solver s(c, begin, end);
    check(rklc_mpi_attach(s, MPI_COMM_WORLD, neighbours));
    return s;
  }

  bool holds(const Index &cell) const {
    for (int d = 0; d < 3; ++d) {
      if (cell[d] < begin[d] || cell[d] >= end[d]) return false;
    }
    return true;
  }

  Index begin{}, end{};
  int neighbours[6]{};
};

// Returns the number of repaired cells.
inline double expect_serial_bits(Case c, double steps_of_dt_p, bool cuts_last_axis = false) {
  Case whole = c;
  const Field start = c.pressure;
  const Solver serial(whole);
  const Part part(c, cuts_last_axis);
  const Solver parallel = part.attach(c);
  const double dt_p = serial.dt();
  EXPECT_EQ(parallel.dt(), dt_p);
  serial.evolve(steps_of_dt_p * dt_p);
  parallel.evolve(steps_of_dt_p * dt_p);

  int differences = 0;
  for (size_t n = 0; n < c.size(); ++n) {
    differences += c.pressure[n] != (part.holds(c.index(n)) ? whole.pressure[n] : start[n]);
  }
  EXPECT_EQ(differences, 0);
  EXPECT_NE(whole.pressure, start);
  for (const char *name : {"stages", "retries", "repaired_cells", "t_min", "t_max", "dt_cell1"}) {
    EXPECT_EQ(parallel.stat(name), serial.stat(name)) << name;
  }
  return serial.stat("repaired_cells");
}

}  // namespace support
