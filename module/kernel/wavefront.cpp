#include "kernel/wavefront.h"

#include "grid/halo.h"

namespace rklc {
namespace {

// Rows by which a stage trails the one before. The stencil needs one; the other is for a row's
// vector stores, which may spill into the next row's halo.
constexpr int kLag = 2;

// Each band derives the two rows next to it again, so thinner ones cost more than they save.
constexpr int kBandRows = 16;

// A block of fewer cells stays in the second-level cache as it is. A band of more fits in no cache.
constexpr size_t kFewestBlockCells = 10'000;
constexpr size_t kMostBandCells = 300'000;

// A band of up to this many cells stays near enough for the processor's own prefetching.
constexpr size_t kMostNearCells = 50'000;

}  // namespace

int group_size(const Operator &op, const Boundaries &boundaries, int slab_rows) {
  const Layout &layout = *op.layout;
  const int axis = layout.ndim - 1;
  if (axis == 0 || layout.interior().count() < kFewestBlockCells) return 1;
  if (layout.interior().layers(axis, 0, kBandRows).count() > kMostBandCells) return 1;
  if (op.form == KappaForm::arrays) return 1;
  for (int d = 0; d < axis; ++d) {
    if (boundaries.any(d, [](const Boundary &side) {
          return side.is_neighbour() || side.is_wall() || side.callback != nullptr;
        }))
      return 1;
  }
  // The two ends never take more than half of a slab.
  return std::clamp(slab_rows / (4 * kLag), 1, kLargestGroup);
}

void run_group(const Operator &op, const Boundaries &boundaries, std::span<const Stage> group,
               const Box &slab, double *scratch) {
  const Layout &layout = *op.layout;
  const int axis = layout.ndim - 1;
  const int first = slab.begin[axis], last = slab.end[axis];
  const bool band_fits = layout.interior().layers(axis, 0, kBandRows).count() <= kMostNearCells;
  for (int front = first; front < last; front += kBandRows) {
    int lag = 0;
    for (Stage stage : group) {
      stage.in_cache = lag > 0 && band_fits;
      const int begin = std::max(front - lag, first + lag);
      const int end = std::min(front + kBandRows, last) - lag;
      if (begin >= end) break;
      apply_stage(op, stage, slab.layers(axis, begin, end), scratch);
      // The slab's first row waits: another thread's stores may reach its halo.
      const Box band = layout.with_halo().layers(axis, std::max(begin, first + 1), end);
      for (int d = 0; d < axis; ++d)
        fill_own_halo(layout, boundaries, band, d, Quantity::temperature, stage.next);
      lag += kLag;
    }
  }
}

void run_ends(const Operator &op, const Stage &stage, int m, const Box &slab, double *scratch) {
  const int axis = op.layout->ndim - 1;
  const int rows = kLag * m;
  for (const int begin : {slab.begin[axis], slab.end[axis] - rows})
    apply_stage(op, stage, slab.layers(axis, begin, begin + rows), scratch);
}

}  // namespace rklc
