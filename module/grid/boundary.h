// The conditions on the sides of a block. A wall is a side with a prescribed temperature.
#pragma once

#include <array>
#include <optional>

#include "base/range.h"
#include "grid/boundary_kinds.h"
#include "grid/grid.h"

namespace rklc {

// When a callback is asked for a boundary value. That is mostly one time. A stage that stands
// beyond the end of its super-step takes a weighted sum of values from within the step.
struct SampleTimes {
  SampleTimes(double one_time) : time{one_time} {}  // NOLINT(google-explicit-constructor)
  SampleTimes(const std::array<double, 4> &times, const std::array<double, 4> &weights)
      : count(4), time(times), weight(weights) {}

  int count = 1;
  std::array<double, 4> time{}, weight{1};  // the first weight is what the others leave of 1
};

// How far a side changes the stencils of the faces that meet it. Two blocks must agree on the face
// between them, so all the blocks along a side of the domain take the highest among them.
// Where walls and outflows meet, that is the mirror's.
enum class Closure { none, mirror, flux, driven };

struct Boundary {
  int kind = RKLC_MIRROR;
  std::optional<double> value{};           // the prescribed value, if it is constant
  rklc_temperature_fn callback = nullptr;  // rklc_flux_fn is the same type
  void *context = nullptr;
  bool may_be_zero = false;  // a wall's T, which is so for a diffusing energy

  const BoundaryKind &row() const { return kBoundaryKinds[kind]; }
  bool is_wall() const { return row().prescribed == Prescribed::temperature; }
  bool may_have(double temperature) const {
    return may_be_zero ? temperature >= 0 : temperature > 0;
  }
  bool has_flux() const { return row().prescribed == Prescribed::flux; }
  bool is_neighbour() const { return row().source == HaloSource::neighbour; }
  Closure closure() const {
    if (has_flux()) return callback != nullptr || value != 0.0 ? Closure::driven : Closure::flux;
    return row().reverses_field ? Closure::mirror : Closure::none;
  }
  Boundary with_kind(int new_kind) const;  // checks it

  // The prescribed value on the face next to a halo cell. The values that it was made from are
  // added to a range.
  double value_at(const Grid &grid, const Index &halo_cell, const SampleTimes &when,
                  Range &range) const;
};

void check_side(int side);

class Boundaries {
 public:
  // What the host has set. It checks its arguments.
  Boundary &at(const Grid &grid, int axis, int side);

  // What holds: a mesh's choice if it has made one, or else the host's.
  const Boundary &operator()(int axis, int side) const {
    return overrides_[axis][side] ? *overrides_[axis][side] : sides_[axis][side];
  }
  void override_kind(int axis, int side, int kind) { overrides_[axis][side] = Boundary{kind}; }
  void clear_overrides() { overrides_ = {}; }
  void allow_zero_walls(bool allowed) {
    for (auto &axis : sides_) axis[0].may_be_zero = axis[1].may_be_zero = allowed;
  }

  // Throws unless the conditions fit together.
  void check(const Grid &grid, bool halos_are_served) const;

  template <class Test>
  bool any(int axis, Test &&test) const {
    return test((*this)(axis, 0)) || test((*this)(axis, 1));
  }
  template <class Test>
  bool any(Test &&test) const {
    return any(0, test) || any(1, test) || any(2, test);
  }
  bool has_neighbour(int axis) const {
    return any(axis, [](const Boundary &side) { return side.is_neighbour(); });
  }

  // The interior, and the halo layers of all walls.
  Box with_walls(const Layout &layout) const;

  // Puts the walls' temperatures in their halos, within a box, and adds them to a range.
  void impose_temperatures(const Grid &grid, const Layout &layout, const Box &part,
                           const SampleTimes &when, double *temperature, Range &range) const;

 private:
  std::array<std::array<Boundary, 2>, 3> sides_;
  std::array<std::array<std::optional<Boundary>, 2>, 3> overrides_;
  Boundary unused_;
};

}  // namespace rklc
