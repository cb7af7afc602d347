// Radiative losses, d(rho e)/dt = -n_e n_i Lambda(T) + H, with H uniform and either zero or the
// mean loss. At fixed density the equation for T is solved exactly (after Townsend 2009),
// so no step is too long.
#pragma once

#include <cstdint>
#include <vector>

#include "input/cooling_table.h"
#include "mhd/state.h"

namespace mini {

class Settings;

// Solves dT/du = -Lambda(T). Lambda is resampled as 128 straight pieces for each factor of two in
// T, so that a temperature's leading bits give its piece and most cells need no exp or log.
class CoolingCurve {
 public:
  CoolingCurve(const CoolingTable &table, double cutoff);

  // The temperature after a lapse u; never below the cutoff, unless it started there.
  double cool(double temperature, double u) const;

 private:
  struct Piece {
    double low;       // temperature
    double lambda;    // at low
    double slope;     // dLambda/dT
    double crossing;  // the u that it takes to cool through the whole piece

    double cool(double temperature, double u) const;
  };
  double cool_through_pieces(size_t i, double temperature, double u) const;

  std::vector<Piece> pieces_;
  std::uint64_t first_;  // the leading bits of the first piece
};

class Cooling {
 public:
  explicit Cooling(const Settings &settings);

  struct Energies {
    double radiated, heating;
  };

  // Collective.
  Energies step(State &state, double grid_volume, double dt) const;

  // The internal energy over the loss rate.
  double cooling_time(double density, double temperature) const;

 private:
  CoolingTable table_;
  CoolingCurve curve_;
  bool heating_;
  double heat_capacity_;  // rho e = heat_capacity rho T
  double rate_;           // dT/dt = -rate rho Lambda
};

}  // namespace mini
