#include "solver/host_faults.h"

#include <cmath>

#include "base/error.h"

namespace rklc {
namespace {

// The square of a larger component could overflow.
constexpr double kLargestComponent = 1e150;

// What a value must be, or null if it is that.
const char *unmet_demand(FieldValues values, double x) {
  switch (values) {
    case FieldValues::positive:
      return std::isnormal(x) && x > 0 ? nullptr : "positive and finite";
    case FieldValues::from_zero:
      return std::isfinite(x) && x >= 0 ? nullptr : "finite and 0 or more";
    case FieldValues::component:
      return std::abs(x) < kLargestComponent ? nullptr : "finite";
    case FieldValues::kind:
      break;
  }
  return x == RKLC_CELL_GAS || x == RKLC_CELL_HELD || x == RKLC_CELL_INSULATING
             ? nullptr
             : "RKLC_CELL_GAS (0), RKLC_CELL_HELD (1) or RKLC_CELL_INSULATING (2)";
}

Error value_in_cell(const HostFields &fields, int field, const Patch &patch, const Index &cell) {
  return {RKLC_ERROR_DATA,
          "%s is %g in cell (%lld, %lld, %lld); ",
          field_row(field).name,
          fields.source(field).value(cell),
          cell[0] + patch.first_cell[0],
          cell[1] + patch.first_cell[1],
          cell[2] + patch.first_cell[2]};
}

// The kinetic and magnetic parts of the energy that T comes from, per volume or mass as it is.
std::array<double, 2> mechanical_energies(const HostFields &fields, const Options &options,
                                          const Index &cell) {
  const auto square = [&](int first) {
    double sum = 0;
    for (int d = 0; d < 3; ++d) sum += std::pow(fields.source(first + d).value(cell), 2);
    return sum;
  };
  const EnergyForm form = fields.energy_form(fields.energy_field(), options);
  if (!form.total()) return {0, 0};
  const double density = fields.source(RKLC_DENSITY).value(cell);
  const double motion = square(fields.motion_field()), divisor = form.per_volume ? 1 : density;
  return {0.5 * (form.velocities ? motion * density : motion / density) / divisor,
          form.magnetic_factor * square(RKLC_B1) / divisor};
}

}  // namespace

void refuse_cell(const HostFields &fields, const Options &options, const Patch &patch,
                 const Index &cell) {
  constexpr const char *kWayOut = " (bad_cells = leave_out goes on without such cells)";
  // The kind comes first: in a cell that was meant to be insulating, all else may be anything.
  for (int n = 0; n < kFieldCount; ++n) {
    const int field = (RKLC_CELL_KIND + n) % kFieldCount;
    if (!fields.source(field)) continue;
    const double value = fields.source(field).value(cell);
    const char *demand = field != fields.second_energy()
                             ? unmet_demand(field_row(field).values, value)
                         : std::isfinite(value) ? nullptr
                                                : "finite";
    if (demand == nullptr) continue;
    Error error = value_in_cell(fields, field, patch, cell);
    error.append("it must be %s%s", demand, kWayOut);
    throw Error(error);
  }
  const int energy = fields.energy_field();
  const auto [kinetic, magnetic] = mechanical_energies(fields, options, cell);
  Error error = value_in_cell(fields, energy, patch, cell);
  if (fields.source(energy).value(cell) > kinetic + magnetic) {
    error.append(
        "with the cell's other values, it must give a temperature, a heat capacity and a "
        "saturated flux that a double can hold");
  } else {
    error.append("it must exceed the kinetic energy %g plus the magnetic energy %g", kinetic,
                 magnetic);
    if (magnetic > 0) {
      error.append(
          ". If many cells are like this, check the option field_units, and bind a field that is "
          "not part of the energy as RKLC_BACKGROUND_B1 to 3");
    }
  }
  error.append("%s", kWayOut);
  throw Error(error);
}

void refuse_if_drained(const HostFields &fields, const Options &options, const Patch &patch,
                       const Index &cell, double from, double to) {
  const auto [kinetic, magnetic] = mechanical_energies(fields, options, cell);
  double internal = fields.source(fields.energy_field()).value(cell) - kinetic - magnetic;
  if (fields.has(RKLC_PRESSURE)) internal /= options.gamma - 1;
  if (field_row(fields.energy_field()).per_mass)
    internal *= fields.source(RKLC_DENSITY).value(cell);
  if (fields.source(RKLC_HEAT_CAPACITY).value(cell) * (from - to) < internal) return;
  Error error = value_in_cell(fields, RKLC_HEAT_CAPACITY, patch, cell);
  error.append(
      "cooling from T = %g to %g would take more than its internal energy of %g. The heat capacity "
      "is held fixed through an advance: take a shorter tau, and renew it in between",
      from, to, internal);
  throw Error(error);
}

}  // namespace rklc
