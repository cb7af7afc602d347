#include "stepping/face_energies.h"

namespace rklc {

void FaceEnergies::start(const Layout &layout, bool keeps_totals) {
  keeps_totals_ = keeps_totals;
  through_boundaries_ = from_held_cells_ = 0;
  for (Part &part : parts_) part.through_boundaries = 0;
  for (int axis = 0; axis < layout.ndim; ++axis) {
    layout.reserve(step_[axis]);
    if (!keeps_totals) continue;
    layout.reserve(total_[axis]);
    total_[axis].clear();
  }
}

void FaceEnergies::scale_step(double factor) {
  for (Buffer &energies : step_) energies.scale(factor);
}

void FaceEnergies::add_inflow(const Patch &patch, int axis, int side, const Box &box,
                              double &sum) const {
  const Layout &layout = patch.layout;
  const double *const energy = step(axis);
  box.overlap(box.layer(axis, layout.edge(axis, side))).for_each_cell([&](const Index &cell) {
    const double inflow =
        side == 0 ? energy[layout.at(cell) - layout.stride[axis]] : -energy[layout.at(cell)];
    sum += inflow * patch.metric.divergence_at(axis, cell) * patch.metric.cell_volume(cell);
  });
}

void FaceEnergies::accept_step(const Patch &patch) {
  const Layout &layout = patch.layout;
  for (int axis = 0; axis < layout.ndim; ++axis) {
    const double *const energy = step(axis);
    for (int side = 0; side < 2; ++side) {
      if (!patch.boundaries(axis, side).row().open) continue;
      if (parts_.empty()) add_inflow(patch, axis, side, layout.interior(), through_boundaries_);
      for (Part &part : parts_) add_inflow(patch, axis, side, part.box, part.through_boundaries);
    }
    if (!keeps_totals_) continue;
    double *const sum = total_[axis].data();
    Box faces = layout.interior();
    --faces.begin[axis];
    faces.for_each_cell(
        [&](const Index &cell) { sum[layout.at(cell)] += energy[layout.at(cell)]; });
  }
}

void FaceEnergies::count_held_cells(const Patch &patch, const Medium &medium,
                                    const std::uint8_t *flags) {
  if (flags == nullptr) return;
  const Layout &layout = patch.layout;
  const auto count = [&](const Index &index) {
    const ptrdiff_t cell = layout.at(index);
    if ((flags[cell] & kBesideHeld) == 0 || !is_held(medium, cell)) return;
    for (int n = 0; n < 2 * layout.ndim; ++n) {
      const int axis = n / 2;
      if (!gives_to_gas(patch, medium, index, axis, n % 2)) continue;
      const double outflow =
          n % 2 == 0 ? -step(axis)[cell - layout.stride[axis]] : step(axis)[cell];
      from_held_cells_ +=
          outflow * patch.metric.divergence_at(axis, index) * patch.metric.cell_volume(index);
    }
  };
  layout.interior().for_each_row([&](int j, int k) {
    if (!row_has(flags, layout, j, k, kBesideHeld)) return;
    for_each_flagged(flags + layout.at(0, j, k), layout.cells[0], kBesideHeld, [&](int i) {
      count({i, j, k});
    });
  });
}

size_t FaceEnergies::bytes() const {
  size_t sum = 0;
  for (int axis = 0; axis < 3; ++axis) sum += step_[axis].bytes() + total_[axis].bytes();
  return sum;
}

double FaceEnergies::gain(const Patch &patch, const Index &cell) const {
  const Layout &layout = patch.layout;
  double sum = 0;
  for (int d = 0; d < layout.ndim; ++d) {
    const double *const energy = step(d) + layout.at(cell);
    sum += (energy[-layout.stride[d]] - energy[0]) * patch.metric.divergence_at(d, cell);
  }
  return sum;
}

}  // namespace rklc
