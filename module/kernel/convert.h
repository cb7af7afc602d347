// From the host's values to the library's and back, a tile at a time. A tile is some rows of cells
// along the first axis. Nothing is read or written beyond the ends of the host's rows.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "base/range.h"
#include "grid/layout.h"

namespace rklc {

// Where a tile's rows lie in an array.
struct RowSpacing {
  ptrdiff_t pitch = 0;  // from one row to the next
  ptrdiff_t ahead = 0;  // from a cell to one that will be wanted soon, and is worth prefetching
};

// A tile of one of the host's fields, in the host's own array or in a copy.
struct HostRows : RowSpacing {
  explicit operator bool() const { return first != nullptr; }

  const double *first = nullptr;  // null if the field is not bound
};

// The numbers that connect the host's energy field to the temperature.
struct EnergyForm {
  bool per_volume = true;
  double to_temperature = 1;   // temperature_scale p / rho, over the field's thermal part per mass
  double capacity_scale = 1;   // Medium::capacity over the heat capacity per volume
  double magnetic_factor = 0;  // a total energy holds magnetic_factor B^2
  double lost_share = 0;       // of a total energy: an internal energy this small is only rounding
  bool velocities = false;     // HostTile::motion holds these, not momenta
  bool diffuses = false;       // the energy is T itself, and may be 0

  // Whether the internal energy is found by taking the kinetic and magnetic energy out of it.
  bool total() const { return lost_share != 0; }
};

struct HostTile {
  int count = 0, rows = 0;
  HostRows density, energy;
  HostRows second_energy;  // which gains the change too; it is only checked here
  std::array<HostRows, 3> motion, field, background;
  HostRows mean_mass, temperature, heat_capacity, kappa_factor, phi_factor, cell_kind;
};

// The T that the reading gives an insulating cell, and that no other cell can have.
constexpr double kInsulatingMark = -1;

// The tile in the library's arrays, whose rows have room for whole vectors. Those that the bound
// fields do not need are null.
struct GasRows : RowSpacing {
  double *temperature = nullptr, *capacity = nullptr, *q_weight = nullptr, *kappa_factor = nullptr;
  std::array<double *, 3> half_b{};
};

// What the reading has found. Insulating cells are in none of the ranges.
struct HostSummary {
  Range temperature;
  double lowest_capacity = kInfinity, lowest_q_weight = kInfinity;
  double highest_q_weight = 0, highest_kappa_factor = 0;
  // With the host's own heat capacity: the least share of its T that a cell can lose before its
  // internal energy is gone.
  double least_fall = kInfinity;
  double left_out = 0;
  bool has_nulls = false, has_held = false, has_insulating = false;
  std::optional<Index> refused;  // the first cell that is not physical, unless those are left out

  void refuse(const Index &cell) {
    if (!refused || comes_before(cell, *refused)) refused = cell;
  }

  void merge(const HostSummary &other) {
    temperature.merge(other.temperature);
    lowest_capacity = std::min(lowest_capacity, other.lowest_capacity);
    lowest_q_weight = std::min(lowest_q_weight, other.lowest_q_weight);
    highest_q_weight = std::max(highest_q_weight, other.highest_q_weight);
    highest_kappa_factor = std::max(highest_kappa_factor, other.highest_kappa_factor);
    least_fall = std::min(least_fall, other.least_fall);
    left_out += other.left_out;
    has_nulls = has_nulls || other.has_nulls;
    has_held = has_held || other.has_held;
    has_insulating = has_insulating || other.has_insulating;
    if (other.refused) refuse(*other.refused);
  }
};

// Returns the first cell whose values are not physical, as i + count * row, or -1. With
// leave_out_bad, such cells become insulating instead.
ptrdiff_t convert_tile(const HostTile &host, const EnergyForm &form, bool leave_out_bad,
                       const GasRows &gas, HostSummary &summary);

// The energy field of a tile after its temperatures have changed.
struct EnergyUpdate {
  int count = 0, rows = 0;
  HostRows energy;
  HostRows density;    // only for an energy per mass, and where the capacity is not the density
  RowSpacing spacing;  // of the library's arrays
  const double *from = nullptr, *to = nullptr, *capacity = nullptr;
  bool ideal_gas = true;  // the internal energy is the heat capacity times T
  // Where the capacity is infinite, a result in place is not written, and any other is NaN.
  bool has_fixed = false;
  double *result = nullptr;  // may be energy.first
  ptrdiff_t result_pitch = 0;
};

void update_energy(const EnergyUpdate &update, const EnergyForm &form);

}  // namespace rklc
