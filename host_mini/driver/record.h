#pragma once

#include <cstdint>

#include "mhd/solver.h"

namespace mini {

// A run's totals since t = 0, the same on every rank and decomposition. Restarts carry them on.
struct Record {
  double time = 0;  // in the problem's unit, as is dt
  double dt = 0;    // the last step
  std::int64_t steps = 0;

  std::int64_t stages = 0;
  std::int64_t last_stages = 0;  // in one step, as are the next two
  std::int64_t fewest_stages = 0;
  std::int64_t most_stages = 0;
  std::int64_t super_steps = 0;
  std::int64_t retries = 0;
  std::int64_t repaired_cells = 0;
  std::int64_t ceiling_steps = 0;  // in which the ceiling on the diffusivity acted
  std::int64_t most_ceiling_cells = 0;
  double lowest_temperature = 0;  // at the start or after any conduction step
  double highest_temperature = 0;

  double initial_energy = 0;
  double radiated_energy = 0;
  double heating_energy = 0;
  SolverCounters mhd;
};

// What this rank has spent since the Simulation was made.
struct Costs {
  std::int64_t steps = 0;
  std::int64_t stages = 0;
  double mhd_seconds = 0;  // wall time
  double cooling_seconds = 0;
  double conduction_seconds = 0;
  double halo_exchanges = 0;  // by conduction's advances, as are the rest
  double halo_messages = 0;
  double halo_bytes = 0;
  double reductions = 0;
};

// Adds the wall time of its own life to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double &total) : total_(total), start_(MPI_Wtime()) {}
  ~Stopwatch() { total_ += MPI_Wtime() - start_; }
  Stopwatch(const Stopwatch &) = delete;
  Stopwatch &operator=(const Stopwatch &) = delete;

 private:
  double &total_;
  double start_;
};

}  // namespace mini
