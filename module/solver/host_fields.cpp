#include "solver/host_fields.h"

#include <limits>
#include <numbers>

#include "base/error.h"
#include "physics/heat_capacity.h"
#include "solver/host_footprint.h"

namespace rklc {
namespace {

// In the order of the RKLC_ constants.
constexpr std::array<FieldRow, kFieldCount> kFields{{
    {"density", FieldValues::positive},
    {"pressure", FieldValues::positive, EnergyKind::internal},
    {"internal energy", FieldValues::positive, EnergyKind::internal},
    {"specific energy", FieldValues::positive, EnergyKind::internal, true},
    {"total energy", FieldValues::positive, EnergyKind::total},
    {"momentum1", FieldValues::component},
    {"momentum2", FieldValues::component},
    {"momentum3", FieldValues::component},
    {"B1", FieldValues::component},
    {"B2", FieldValues::component},
    {"B3", FieldValues::component},
    {"B1 on faces", FieldValues::component},
    {"B2 on faces", FieldValues::component},
    {"B3 on faces", FieldValues::component},
    {"mean mass", FieldValues::positive},
    {"gas temperature", FieldValues::positive},
    {"heat capacity", FieldValues::positive},
    {"kappa factor", FieldValues::from_zero},
    {"phi factor", FieldValues::from_zero},
    {"background B1", FieldValues::component},
    {"background B2", FieldValues::component},
    {"background B3", FieldValues::component},
    {"cell kind", FieldValues::kind},
    {"specific total energy", FieldValues::positive, EnergyKind::total, true},
    {"velocity1", FieldValues::component},
    {"velocity2", FieldValues::component},
    {"velocity3", FieldValues::component},
    {"diffusing energy", FieldValues::from_zero, EnergyKind::diffusing},
}};

constexpr const char *kEnergyChoices =
    "RKLC_PRESSURE, RKLC_INTERNAL_ENERGY, RKLC_SPECIFIC_ENERGY, RKLC_TOTAL_ENERGY, "
    "RKLC_SPECIFIC_TOTAL_ENERGY or RKLC_DIFFUSING_ENERGY";

// The host's sum of three energies and our difference each round several times. An internal energy
// within this many epsilons of the total, of either sign, says nothing about the temperature; at
// the limit, T is known to about a fifth.
constexpr double kLostEpsilons = 16;

bool is_component(int field, int first_field) {
  return field >= first_field && field < first_field + 3;
}

bool can_be_paired(EnergyKind a, EnergyKind b) {
  return a != b && a != EnergyKind::diffusing && b != EnergyKind::diffusing;
}

void check_field(int field) {
  if (field < 0 || field >= kFieldCount) {
    throw Error(RKLC_ERROR_ARGUMENT,
                "field is %d; it must be one of the constants from RKLC_DENSITY (0) to "
                "RKLC_DIFFUSING_ENERGY (%d)",
                field, RKLC_DIFFUSING_ENERGY);
  }
}

void check_writable(const Layout &layout, int field, const HostArray &array) {
  for (int axis = 0; axis < layout.ndim; ++axis) {
    // Two cells that share an element can be shifted until one of them lies in the first layer of
    // the last axis along which they differ.
    Box cells = layout.interior();
    for (int later = axis + 1; later < 3; ++later) cells = cells.layer(later, 0);
    const Box rest = cells.layers(axis, 1, layout.cells[axis]);
    if (!rest.empty() && Footprint(array, cells.layer(axis, 0)).overlaps({array, rest})) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "stride[%d] is %td; the %s is written, so each cell needs its own element", axis,
                  array.stride[axis], kFields[field].name);
    }
  }
}

}  // namespace

const FieldRow &field_row(int field) { return kFields[field]; }

void HostFields::bind(const Layout &layout, int field, void *first, bool single,
                      const ptrdiff_t *stride) {
  check_field(field);
  HostArray array(first, single, stride, layout.ndim, "first_interior");
  if (const EnergyKind kind = kFields[field].energy; kind != EnergyKind::none) {
    for (const int other : written()) {
      if (other == field || can_be_paired(kind, kFields[other].energy)) continue;
      throw Error(RKLC_ERROR_SETUP,
                  "cannot bind the %s: the %s is bound already; bind one energy, or an internal "
                  "and a total one, or call rklc_unbind first",
                  kFields[field].name, kFields[other].name);
    }
    check_writable(layout, field, array);
  }
  if (is_component(field, RKLC_B1_FACE)) array.to_high_face = array.stride[field - RKLC_B1_FACE];
  set(field, array);
}

void HostFields::unbind(int field) {
  check_field(field);
  set(field, {});
}

void HostFields::set(int field, const HostArray &array) {
  if (array == arrays_[field]) return;
  arrays_[field] = array;
  overlap_check = 0;
  energies_ = {-1, -1};
  for (int n = 0; n < kFieldCount; ++n) {
    if (has(n) && kFields[n].energy != EnergyKind::none)
      energies_[kFields[n].energy == EnergyKind::total ? 1 : 0] = n;
  }
  if (energies_[0] < 0) std::swap(energies_[0], energies_[1]);
}

bool HostFields::needs_motion() const {
  return energy_field() >= 0 && kFields[energy_field()].energy == EnergyKind::total;
}

bool HostFields::has_component(int first_field) const {
  return has(first_field) || has(first_field + 1) || has(first_field + 2);
}

int HostFields::motion_field() const {
  return has_component(RKLC_VELOCITY1) ? RKLC_VELOCITY1 : RKLC_MOMENTUM1;
}

void HostFields::check_complete(int ndim) const {
  if (!has(RKLC_DENSITY) && !diffuses()) {
    throw Error(RKLC_ERROR_SETUP, "the density is not bound; call rklc_bind with RKLC_DENSITY");
  }
  if (energy_field() < 0) {
    throw Error(RKLC_ERROR_SETUP, "no energy or pressure is bound; call rklc_bind with %s",
                kEnergyChoices);
  }
  if (needs_motion()) check_motion(ndim);
  check_equation_of_state();
}

void HostFields::check_motion(int ndim) const {
  if (has_component(RKLC_MOMENTUM1) && has_component(RKLC_VELOCITY1)) {
    throw Error(RKLC_ERROR_SETUP,
                "a momentum and a velocity are both bound; bind RKLC_MOMENTUM1 to 3 or "
                "RKLC_VELOCITY1 to 3, but not some of each");
  }
  for (int axis = 0; axis < ndim; ++axis) {
    if (has(motion_field() + axis)) continue;
    throw Error(RKLC_ERROR_SETUP,
                "%s is not bound; %s needs RKLC_MOMENTUM%d or RKLC_VELOCITY%d, to take out the "
                "kinetic energy",
                kFields[motion_field() + axis].name,
                has(RKLC_TOTAL_ENERGY) ? "RKLC_TOTAL_ENERGY" : "RKLC_SPECIFIC_TOTAL_ENERGY",
                axis + 1, axis + 1);
  }
}

void HostFields::check_equation_of_state() const {
  for (const int field : {RKLC_MEAN_MASS, RKLC_GAS_TEMPERATURE, RKLC_HEAT_CAPACITY}) {
    if (!diffuses() || !has(field)) continue;
    throw Error(RKLC_ERROR_SETUP,
                "the %s is bound, but RKLC_DIFFUSING_ENERGY is its own temperature and has a heat "
                "capacity of 1; unbind one of them",
                kFields[field].name);
  }
  const bool temperature = has(RKLC_GAS_TEMPERATURE), capacity = has(RKLC_HEAT_CAPACITY);
  const char *const bound = temperature ? "RKLC_GAS_TEMPERATURE" : "RKLC_HEAT_CAPACITY";
  if (has(RKLC_MEAN_MASS) && (temperature || capacity)) {
    throw Error(RKLC_ERROR_SETUP,
                "RKLC_MEAN_MASS and %s are both bound; bind the mean mass for an ideal gas, or "
                "RKLC_GAS_TEMPERATURE and RKLC_HEAT_CAPACITY for your own equation of state",
                bound);
  }
  if (temperature != capacity) {
    throw Error(RKLC_ERROR_SETUP,
                "%s is bound, but %s is not; your own equation of state needs both, as the energy "
                "gains the heat capacity times the change in temperature",
                bound, temperature ? "RKLC_HEAT_CAPACITY" : "RKLC_GAS_TEMPERATURE");
  }
}

bool HostFields::magnetised() const {
  for (int d = 0; d < 3; ++d) {
    if (source(RKLC_B1 + d) || has(RKLC_BACKGROUND_B1 + d)) return true;
  }
  return false;
}

const HostArray &HostFields::source(int field) const {
  static constexpr HostArray kUnbound;
  const bool is_motion = is_component(field, RKLC_MOMENTUM1) || is_component(field, RKLC_VELOCITY1);
  if (is_motion && !needs_motion()) return kUnbound;
  if ((field == RKLC_DENSITY || field == RKLC_PHI_FACTOR) && diffuses()) return kUnbound;
  if (is_component(field, RKLC_B1_FACE)) return kUnbound;
  const bool on_faces = is_component(field, RKLC_B1) && !has(field);
  return arrays_[on_faces ? field - RKLC_B1 + RKLC_B1_FACE : field];
}

EnergyForm HostFields::energy_form(int field, const Options &options) const {
  if (diffuses()) return {.diffuses = true};
  EnergyForm form{.per_volume = !kFields[field].per_mass,
                  .to_temperature =
                      options.temperature_scale * (field == RKLC_PRESSURE ? 1 : options.gamma - 1),
                  .capacity_scale = 1 / specific_heat(options)};
  if (needs_motion()) {
    bool single = source(RKLC_DENSITY).single || source(field).single;
    for (int d = 0; d < 3; ++d)
      single = single || source(motion_field() + d).single || source(RKLC_B1 + d).single;
    form.velocities = motion_field() == RKLC_VELOCITY1;
    form.magnetic_factor = options.field_units == 0 ? 0.5 : 1 / (8 * std::numbers::pi);
    form.lost_share = kLostEpsilons * (single ? std::numeric_limits<float>::epsilon()
                                              : std::numeric_limits<double>::epsilon());
  }
  return form;
}

}  // namespace rklc
