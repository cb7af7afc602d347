#include "kernel/cell_flags.h"

#include <algorithm>
#include <cmath>

namespace rklc {
namespace {

// The cell and all that touch it, as far as they are in a box.
Box around(const Index &cell, const Box &limits) { return limits.overlap(Box::of(cell).grown()); }

// Calls visit(cell) for the cells of a box in which an array has a value that only held or
// insulating cells can have.
template <class Visit>
void for_each_equal(const Layout &layout, const std::uint8_t *flags, const Box &box,
                    const double *array, double value, Visit &&visit) {
  box.for_each_row([&](int j, int k) {
    if (!band_has(flags, layout, {j, k, 1}, kOwnWeight)) return;
    const double *const row = array + layout.at(0, j, k);
    if (std::count(row + box.begin[0], row + box.end[0], value) == 0) return;  // this vectorises
    for (int i = box.begin[0]; i < box.end[0]; ++i) {
      if (row[i] == value) visit(Index{i, j, k});
    }
  });
}

}  // namespace

bool gives_to_gas(const Patch &patch, const Medium &medium, const Index &cell, int axis, int side) {
  const Layout &layout = patch.layout;
  // At a change of level, held cells and gas may share one face. So both blocks count all that
  // their held cells pass between them, and what goes from one held cell to another cancels in the
  // sum.
  if (cell[axis] == layout.edge(axis, side)) return true;
  return !is_held(medium, layout.at(cell) + (2 * side - 1) * layout.stride[axis]);
}

void CellFlags::mark(const Patch &patch, const FluxLaw &law, const Medium &medium, bool has_held) {
  const Layout &layout = patch.layout;
  const Box all = layout.with_halo();
  if (flags_ != nullptr) std::fill(storage_.begin(), storage_.end(), 0);
  flags_ = nullptr;
  const auto set_row = [&](int j, int k, std::uint8_t flag) {
    flags_ = storage_.data() + layout.origin;
    flags_[row_flags_at(layout, j, k)] |= flag;
  };
  const auto set = [&](const Index &cell, std::uint8_t flag) {
    set_row(cell[1], cell[2], flag);
    flags_[layout.at(cell)] |= flag;
  };
  const auto set_irregular = [&](const Index &cell) { set(cell, kIrregular); };

  if (medium.q_weight != medium.capacity) {
    all.for_each_row([&](int j, int k) {
      const ptrdiff_t first = layout.at(-1, j, k);
      const bool differs = std::memcmp(medium.q_weight + first, medium.capacity + first,
                                       all.extent(0) * sizeof(double)) != 0;
      set_row(j, k, differs ? kOwnWeight : 0);
    });
  }
  for (int n = 0; n < 6 && law.transverse != Transverse::centred; ++n) {
    if (patch.metric.one_sided(n / 2, n % 2))
      all.layer(n / 2, layout.edge(n / 2, n % 2)).for_each_cell(set_irregular);
  }
  if (medium.open != nullptr) {
    // Deep inside an insulator T is uniform, and nothing flows as it is. Its row is flagged all
    // the same, so that a row without the flag can ignore Medium::open.
    for_each_equal(layout, flags_, all, medium.open, 0, [&](const Index &cell) {
      const double *const open = medium.open + layout.at(cell);
      set_row(cell[1], cell[2], kIrregular);
      bool exposed = false;
      for (int d = 0; d < layout.ndim && !exposed; ++d) {
        exposed = cell[d] < 0 || cell[d] == layout.cells[d] || open[-layout.stride[d]] != 0 ||
                  open[layout.stride[d]] != 0;
      }
      if (exposed) around(cell, all).for_each_cell(set_irregular);
    });
  }
  if (law.avoids_density_jumps) {
    // Any two cells of a face's stencil are at most five steps apart.
    const double ratio = std::pow(kDensityJump, 1.0 / 5);
    for (int d = 0; d < layout.ndim; ++d) {
      all.layers(d, -1, layout.cells[d]).for_each_cell([&](const Index &cell) {
        const double *const weight = medium.q_weight + layout.at(cell);
        const auto [low, high] = std::minmax(weight[0], weight[layout.stride[d]]);
        if (high >= ratio * low) around(cell, all).for_each_cell(set_irregular);
      });
    }
  }
  if (!has_held) return;
  for_each_equal(layout, flags_, layout.interior(), medium.capacity, kInfinity,
                 [&](const Index &cell) {
                   const ptrdiff_t at = layout.at(cell);
                   for (int n = 0; n < 2 * layout.ndim && is_held(medium, at); ++n) {
                     if (!gives_to_gas(patch, medium, cell, n / 2, n % 2)) continue;
                     Index below = cell;
                     --below[n / 2];
                     set(cell, kBesideHeld);
                     set(below, kBesideHeld);
                   }
                 });
}

}  // namespace rklc
