#include "solver/face_output.h"

#include "solver/pieces.h"

namespace rklc {
namespace {

// The arrays hold the value on each cell's high face, times the metric's area factor.
template <class ArrayOf>
void copy_out(const Solver &solver, ArrayOf array_of, int axis, int location, double *first,
              const ptrdiff_t *stride) {
  const Patch &patch = solver.block.patch;
  const Block &holder = solver.whole ? solver.whole->block : solver.block;
  const Layout &layout = holder.patch.layout;
  const ptrdiff_t offset = solver.whole ? layout.at(solver.place) : 0;
  if (axis < 0 || axis >= patch.grid.ndim) {
    throw Error(RKLC_ERROR_ARGUMENT, "axis is %d; it must be from 0 to %d", axis,
                patch.grid.ndim - 1);
  }
  const HostArray host(first, false, stride, patch.grid.ndim, "first");
  const auto low_face = [&](Index cell) {
    const double area = patch.metric.area[axis][cell[axis]];
    --cell[axis];
    return area > 0 ? array_of(holder.energies)[offset + layout.at(cell)] / area : 0;
  };
  Box box = patch.layout.interior();
  if (location == RKLC_AT_FACES) ++box.end[axis];
  if (solver.pieces) {
    box.for_each_cell([&](const Index &cell) { first[host.offset(cell)] = 0; });
    for (const auto &piece : solver.pieces->list)
      copy_out(piece->solver, array_of, axis, location, first + host.offset(piece->box.begin),
               stride);
    return;
  }
  box.for_each_cell([&](const Index &cell) {
    Index above = cell;
    ++above[axis];
    first[host.offset(cell)] =
        location == RKLC_AT_FACES ? low_face(cell) : 0.5 * (low_face(cell) + low_face(above));
  });
}

}  // namespace

void copy_heat_flux(const Solver &solver, int axis, int location, double *first,
                    const ptrdiff_t *stride) {
  if (location != RKLC_AT_CENTRES && location != RKLC_AT_FACES) {
    throw Error(RKLC_ERROR_ARGUMENT, "location is %d; it must be RKLC_AT_CENTRES or RKLC_AT_FACES",
                location);
  }
  if (solver.readable != RKLC_TASK_HEAT_FLUX) {
    throw Error(RKLC_ERROR_SETUP,
                "there is no heat flux to copy; call rklc_compute_heat_flux just before");
  }
  copy_out(
      solver, [&](const FaceEnergies &energies) { return energies.step(axis); }, axis, location,
      first, stride);
}

void copy_face_energy(const Solver &solver, int axis, double *first, const ptrdiff_t *stride) {
  if (solver.readable != RKLC_TASK_ADVANCE) {
    throw Error(RKLC_ERROR_SETUP,
                "there is no face energy to copy; set face_energy = on, and call this just after "
                "an advance");
  }
  copy_out(
      solver, [&](const FaceEnergies &energies) { return energies.total(axis); }, axis,
      RKLC_AT_FACES, first, stride);
}

}  // namespace rklc
