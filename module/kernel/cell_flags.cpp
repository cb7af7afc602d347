#include "kernel/cell_flags.h"

#include <algorithm>

namespace rklc {

const double *open_for(const Operator &op, const Box &rows) {
  if (op.open == nullptr) return nullptr;
  bool touches = false;
  rows.grown().overlap(op.layout->with_halo()).for_each_row([&](int j, int k) {
    touches = touches || row_has(op.flags, *op.layout, j, k, kInsulates);
  });
  return touches ? op.open : nullptr;
}

bool gives_to_gas(const Patch &patch, const Medium &medium, const Index &cell, int axis, int side) {
  const Layout &layout = patch.layout;
  // At a change of level, held cells and gas may share one face. So both blocks count all that
  // their held cells pass between them, and what goes from one held cell to another cancels in the
  // sum.
  if (cell[axis] == layout.edge(axis, side)) return true;
  return !is_held(medium, layout.at(cell) + (2 * side - 1) * layout.stride[axis]);
}

void CellFlags::mark(const Patch &patch, const Medium &medium, bool has_held) {
  const Layout &layout = patch.layout;
  if (flags_ != nullptr) std::fill(storage_.begin(), storage_.end(), 0);
  flags_ = nullptr;
  const auto set_row = [&](int j, int k, std::uint8_t flag) {
    flags_ = storage_.data() + layout.origin;
    flags_[row_flags_at(layout, j, k)] |= flag;
  };
  const auto row_holds = [&](const double *array, int j, int k, double value) {
    const double *const row = array + layout.at(0, j, k);
    return std::count(row - 1, row + layout.cells[0] + 1, value) > 0;  // this vectorises
  };
  if (medium.open != nullptr) {
    layout.with_halo().for_each_row([&](int j, int k) {
      if (row_holds(medium.open, j, k, 0)) set_row(j, k, kInsulates);
    });
  }
  if (!has_held) return;
  layout.interior().for_each_row([&](int j, int k) {
    if (!row_holds(medium.capacity, j, k, kInfinity)) return;
    for (Index cell{0, j, k}; cell[0] < layout.cells[0]; ++cell[0]) {
      for (int n = 0; n < 2 * layout.ndim && is_held(medium, layout.at(cell)); ++n) {
        if (!gives_to_gas(patch, medium, cell, n / 2, n % 2)) continue;
        Index below = cell;
        --below[n / 2];
        for (const Index &flagged : {cell, below}) {
          set_row(flagged[1], flagged[2], kBesideHeld);
          flags_[layout.at(flagged)] |= kBesideHeld;
        }
      }
    }
  });
}

}  // namespace rklc
