#include "solver/pieces.h"

namespace rklc {
namespace {

Grid grid_within(const Grid &grid, const Box &box) {
  const Index cells{box.extent(0), box.extent(1), box.extent(2)};
  const auto faces = [&](int d) { return grid.faces[d].data() + box.begin[d]; };
  return {grid.geometry, grid.ndim, cells.data(), {faces(0), faces(1), faces(2)}};
}

}  // namespace

Piece::Piece(Solver &patch, const Box &cells)
    : box(cells),
      solver(grid_within(patch.block.patch.grid, cells)),
      patch_(patch),
      rows_(3 * static_cast<size_t>(patch.block.patch.grid.cells[0])) {
  follow_patch();
}

void Piece::follow_patch() noexcept {
  solver.options = patch_.options;
  solver.fields = patch_.fields.from(box.begin);
  solver.conductivity_callback =
      patch_.conductivity_callback != nullptr ? ask_for_conductivity : nullptr;
  solver.conductivity_context = this;
  Patch &own = solver.block.patch;
  for (int n = 0; n < 2 * own.grid.ndim; ++n) {
    own.boundaries.at(own.grid, n / 2, n % 2) =
        patch_.block.patch.boundaries.at(own.grid, n / 2, n % 2);
  }
}

// The host's callback takes whole rows of the patch. The piece's outermost temperatures stand in
// for the rest of the row, whose answers are dropped.
int Piece::ask_for_conductivity(void *piece, int j, int k, int count, const double *temperature,
                                double *kappa_par, double *kappa_perp) {
  Piece &self = *static_cast<Piece *>(piece);
  const Index &first = self.box.begin;
  const int whole = self.patch_.block.patch.grid.cells[0];
  double *const seen = self.rows_.data();
  double *const par = seen + whole;
  double *const perp = par + whole;
  for (int i = 0; i < whole; ++i) seen[i] = temperature[std::clamp(i - first[0], 0, count - 1)];
  std::fill_n(perp, whole, 0.0);
  const int status = self.patch_.conductivity_callback(
      self.patch_.conductivity_context, first[1] + j, first[2] + k, whole, seen, par, perp);
  std::copy_n(par + first[0], count, kappa_par);
  std::copy_n(perp + first[0], count, kappa_perp);
  return status;
}

void publish_patch(Solver &patch, const Stats &common, int task) {
  const auto sum = [&](double Stats::*member) {
    patch.stats.*member = 0;
    for (const auto &piece : patch.pieces->list) patch.stats.*member += piece->solver.stats.*member;
  };
  if (task == RKLC_TASK_ADVANCE) {
    patch.stats = common;
    sum(&Stats::boundary_energy);
    sum(&Stats::held_energy);
    for (const auto &piece : patch.pieces->list)
      patch.fields.overlap_check = piece->solver.fields.overlap_check;
  } else if (task == RKLC_TASK_DT) {
    patch.stats.take_dt(common);
  }
  sum(&Stats::memory_bytes);
  if (task != RKLC_TASK_ADVANCE || patch.options.face_energy != 0) patch.readable = task;
}

}  // namespace rklc
