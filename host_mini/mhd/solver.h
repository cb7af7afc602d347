// Ideal MHD: van Leer's predictor-corrector with HLLD fluxes and constrained transport.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>

#include "mhd/state.h"

namespace mini {

// A state that cannot be advanced. Every rank throws it, with the same text.
class SolverError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct SolverOptions {
  double cfl = 0.8;  // the time step as a fraction of the stability limit, in any dimension
  // Floors act only where the first-order fallback also fails. With 0, such a cell is given a
  // small fraction of the density or pressure that it had before the step.
  double density_floor = 0;
  double pressure_floor = 0;
};

// Totals over all ranks and steps. A restart saves them and assigns them back.
struct SolverCounters {
  std::int64_t steps = 0;
  std::int64_t fallback_cells = 0;  // cell updates redone at first order
  std::int64_t density_floors = 0;
  std::int64_t pressure_floors = 0;
  double floor_mass = 0;  // added by the floors
  double floor_energy = 0;
  double boundary_mass = 0;  // net, into the grid
  double boundary_energy = 0;
};

class Solver {
 public:
  // Borrows the state and allocates all scratch. Throws std::invalid_argument for a bad option.
  explicit Solver(State &state, const SolverOptions &options = {});
  ~Solver();
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;

  // Collective: the step that the Courant condition allows for the state as it is now.
  // Throws SolverError, naming the cell, if a density or pressure is not positive and finite, or
  // if the field threads a wall.
  double time_step() const;

  // Collective: advances the state by dt. If the result is not finite, throws SolverError and
  // leaves the state as it was.
  void step(double dt);

  SolverCounters &counters() { return counters_; }
  const SolverCounters &counters() const { return counters_; }

  // The memory that a solver takes on this rank, beside State::bytes.
  static double bytes(const Mesh &mesh);

 private:
  class Stepper;
  SolverCounters counters_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace mini
