// Cuts a slab into the bands in which a state is read after or before a super-step.
#pragma once

#include "stepping/block.h"

namespace rklc {

// The arrays of this many cells stay in cache from one pass over them to the next.
constexpr int kCellsInBand = 4096;

// Merges what read(band, open) returns for each band. open is Medium::open, but null for a band
// that touches no insulator, which is read faster so.
template <class Result, class Read>
Result read_in_bands(const Block &block, const Box &slab, Read &&read) {
  const Layout &layout = block.patch.layout;
  const double *const open = block.medium.open;
  if (layout.ndim == 1) return slab.empty() ? Result{} : read(slab, open);
  Result total{};
  if (slab.empty()) return total;
  const int axis = layout.ndim - 1;
  const int layers = std::max(kCellsInBand / static_cast<int>(slab.layer(axis, 0).count()), 1);
  const auto insulates = [&](int j, int k) {
    return band_has(block.flags.data(), layout, {j, k, 1}, kIrregular);
  };
  for (int first = slab.begin[axis]; first < slab.end[axis]; first += layers) {
    const Box band = slab.layers(axis, first, std::min(first + layers, slab.end[axis]));
    if (open == nullptr) total.merge(read(band, nullptr));
    for (int k = band.begin[2]; k < band.end[2] && open != nullptr; ++k) {
      for (int j = band.begin[1], end = j; j < band.end[1]; j = end) {
        while (end < band.end[1] && insulates(end, k) == insulates(j, k)) ++end;
        total.merge(read(band.layer(2, k).layers(1, j, end), insulates(j, k) ? open : nullptr));
      }
    }
  }
  return total;
}

}  // namespace rklc
