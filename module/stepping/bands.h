// Cuts a slab into the bands in which a state is read before or after a super-step.
#pragma once

#include "stepping/block.h"

namespace rklc {

// Calls read(band, open) for the rows of a slab that the present super-step can change, and for one
// layer of the uniform gas beyond them. open is Medium::open, but null for a band that touches no
// insulator, which is read faster so.
template <class Read>
void read_in_bands(const Block &block, const Operator &op, const Box &slab, Read &&read) {
  if (op.open == nullptr) {
    const Box band = slab.overlap(block.active.grown());
    if (!band.empty()) read(band, nullptr);
    return;
  }
  slab.for_each_row([&](int j, int k) {
    const Box row = slab.layer(1, j).layer(2, k);
    read(row, open_for(op, row));
  });
}

}  // namespace rklc
