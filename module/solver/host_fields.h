// The host's arrays: which are bound, and whether together they describe a gas.
#pragma once

#include <cstdint>
#include <span>

#include "base/options.h"
#include "rklcond.h"
#include "solver/host_array.h"

namespace rklc {

constexpr int kFieldCount = RKLC_DIFFUSING_ENERGY + 1;

// What a field's value must be in each cell.
enum class FieldValues { positive, from_zero, component, kind };

enum class EnergyKind { none, internal, total, diffusing };

struct FieldRow {
  const char *name;  // in messages
  FieldValues values;
  EnergyKind energy = EnergyKind::none;
  bool per_mass = false;
};

const FieldRow &field_row(int field);

class HostFields {
 public:
  void bind(const Layout &layout, int field, void *first, bool single, const ptrdiff_t *stride);
  void unbind(int field);

  // Throws unless the bound fields make a state.
  void check_complete(int ndim) const;

  bool has(int field) const { return static_cast<bool>(arrays_[field]); }
  bool magnetised() const;
  bool diffuses() const { return has(RKLC_DIFFUSING_ENERGY); }
  bool capacity_is_density() const { return !has(RKLC_MEAN_MASS) && !has(RKLC_HEAT_CAPACITY); }
  bool q_weight_is_capacity() const {
    return capacity_is_density() && !source(RKLC_PHI_FACTOR) && !has(RKLC_CELL_KIND);
  }

  // The energy that T comes from, and a total one that is bound beside it. Each is -1 if absent.
  int energy_field() const { return energies_[0]; }
  int second_energy() const { return energies_[1]; }
  std::span<const int> written() const {
    return {energies_.data(), energy_field() < 0 ? 0U : second_energy() < 0 ? 1U : 2U};
  }
  EnergyForm energy_form(int field, const Options &options) const;

  // RKLC_VELOCITY1 if any velocity is bound, and else RKLC_MOMENTUM1.
  int motion_field() const;

  // The array that a field is read from, which is unbound if the field is not read. B comes from
  // the faces where it is not bound at the centres. Momentum and velocity are read only if T comes
  // from a total energy.
  const HostArray &source(int field) const;

  // Fields with the same number have been found not to overlap; see host_overlap.h. A change of the
  // arrays sets it to 0.
  std::uint64_t overlap_check = 0;

  // The same arrays, for a block that starts at one of their cells.
  HostFields from(const Index &cell) const {
    HostFields part = *this;
    for (HostArray &array : part.arrays_) {
      if (array) array.first = array.at(cell, [](void *element) { return element; });
    }
    return part;
  }

 private:
  void set(int field, const HostArray &array);
  bool needs_motion() const;
  bool has_component(int first_field) const;
  void check_motion(int ndim) const;
  void check_equation_of_state() const;

  std::array<HostArray, kFieldCount> arrays_;
  std::array<int, 2> energies_{-1, -1};
};

}  // namespace rklc
