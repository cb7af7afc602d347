#include "grid/boundary.h"

#include <cmath>

#include "base/error.h"

namespace rklc {
namespace {

double ask_callback(const Boundary &boundary, const std::array<double, 3> &x, double time) {
  const bool wall = boundary.is_wall();
  const char *const name = wall ? "boundary temperature" : "boundary flux";
  double value = 0;
  const CallbackWatch watch;
  const int status = boundary.callback(boundary.context, time, x.data(), &value);
  if (status != 0) throw watch.failure(name, status);
  if (!std::isfinite(value) || (wall && !boundary.may_have(value))) {
    throw Error(RKLC_ERROR_CALLBACK,
                "the %s callback gave %g at x = (%g, %g, %g), time %g; it must be %sfinite", name,
                value, x[0], x[1], x[2], time, wall ? "positive and " : "");
  }
  return value;
}

}  // namespace

double Boundary::value_at(const Grid &grid, const Index &halo_cell, const SampleTimes &when,
                          Range &range) const {
  if (callback == nullptr) {
    range.include(value.value_or(0));
    return value.value_or(0);
  }
  std::array<double, 3> x{};
  for (int d = 0; d < grid.ndim; ++d) {
    x[d] = halo_cell[d] < 0                ? grid.faces[d].front()
           : halo_cell[d] == grid.cells[d] ? grid.faces[d].back()
                                           : grid.centre(d, halo_cell[d]);
  }
  // As differences from the first, so that a steady value keeps its bits.
  const double first = ask_callback(*this, x, when.time[0]);
  range.include(first);
  double change = 0;
  for (int n = 1; n < when.count; ++n) {
    const double sample = ask_callback(*this, x, when.time[n]);
    range.include(sample);
    change += when.weight[n] * (sample - first);
  }
  return first + change;
}

void check_side(int side) {
  if (side != 0 && side != 1) {
    throw Error(RKLC_ERROR_ARGUMENT, "side is %d; it must be 0 (low) or 1 (high)", side);
  }
}

Boundary Boundary::with_kind(int new_kind) const {
  if (new_kind < 0 || static_cast<size_t>(new_kind) >= kBoundaryKinds.size()) {
    Error error(RKLC_ERROR_ARGUMENT, "kind is %d; it must be %s", new_kind, kBoundaryKinds[0].name);
    for (size_t n = 1; n < kBoundaryKinds.size(); ++n)
      error.append("%s %s", n + 1 < kBoundaryKinds.size() ? "," : " or", kBoundaryKinds[n].name);
    throw Error(error);
  }
  return new_kind == kind ? *this : Boundary{new_kind};
}

Boundary &Boundaries::at(const Grid &grid, int axis, int side) {
  if (axis < 0 || axis > 2)
    throw Error(RKLC_ERROR_ARGUMENT, "axis is %d; it must be 0, 1 or 2", axis);
  check_side(side);
  // Hosts often loop over three axes whatever their dimension. What they set there is dropped.
  return axis < grid.ndim ? sides_[axis][side] : unused_;
}

void Boundaries::check(const Grid &grid, bool halos_are_served) const {
  for (int axis = 0; axis < grid.ndim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const Boundary &boundary = (*this)(axis, side);
      const BoundaryKind &row = boundary.row();
      const auto refusal = [&](const char *text) {
        return Error(RKLC_ERROR_SETUP, "the boundary at axis %d, side %d %s", axis, side, text);
      };
      if (row.source == HaloSource::far_edge && (*this)(axis, 1 - side).kind != boundary.kind) {
        throw refusal("is periodic, but the other side is not; set RKLC_PERIODIC on both");
      }
      if (row.source == HaloSource::far_edge && grid.geometry != RKLC_CARTESIAN && axis == 0) {
        throw refusal("is periodic, but a radius cannot be");
      }
      if (row.prescribed != Prescribed::nothing && boundary.callback == nullptr &&
          !boundary.value) {
        throw Error(refusal("is ").append("%s, but has no value; call %s", row.name, row.setters));
      }
      if (boundary.is_wall() && boundary.value && !boundary.may_have(*boundary.value))
        throw refusal("has a temperature of 0, which only RKLC_DIFFUSING_ENERGY may have");
      if (boundary.is_neighbour() && !halos_are_served) {
        throw refusal(
            "is RKLC_NEIGHBOUR, but nothing serves its halo; call rklc_mpi_attach or "
            "rklc_set_communication, or use rklc_begin");
      }
    }
  }
}

Box Boundaries::with_walls(const Layout &layout) const {
  Box walled = layout.interior();
  for (int axis = 0; axis < layout.ndim; ++axis) {
    if ((*this)(axis, 0).is_wall()) --walled.begin[axis];
    if ((*this)(axis, 1).is_wall()) ++walled.end[axis];
  }
  return walled;
}

void Boundaries::impose_temperatures(const Grid &grid, const Layout &layout, const Box &part,
                                     const SampleTimes &when, double *temperature,
                                     Range &range) const {
  const Box walled = with_walls(layout);
  for (int axis = 0; axis < grid.ndim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const Boundary &boundary = (*this)(axis, side);
      if (!boundary.is_wall()) continue;
      walled.layer(axis, layout.halo(axis, side))
          .overlap(part)
          .for_each_cell([&](const Index &cell) {
            const double value = boundary.value_at(grid, cell, when, range);
            // Where boundaries meet, take their mean.
            int earlier = 0;
            for (int d = 0; d < axis; ++d)
              earlier += cell[d] < 0 || cell[d] == grid.cells[d] ? 1 : 0;
            double &halo = temperature[layout.at(cell)];
            halo = earlier == 0 ? value : halo + (value - halo) / (earlier + 1);
          });
    }
  }
}

}  // namespace rklc
