// A box of another block's values that a block reads in an exchange.
#pragma once

#include "parallel/mesh/interpolation.h"
#include "parallel/mesh/tiling.h"

namespace rklc::amr {

// How the values on a side lie in its array: see Surface.
inline View side_view(const Index &cells, int axis) {
  return {0,
          {axis == 0 ? 0 : 1,
           axis == 1   ? 0
           : axis == 0 ? 1
                       : cells[0],
           axis == 2   ? 0
           : axis == 0 ? cells[1]
                       : cells[0]}};
}

struct Source {
  Source() = default;
  Source(Tile &source_tile, int array, const Box &cells) : tile(&source_tile), box(cells) {
    if (tile->patch == nullptr) return;
    const Layout &layout = tile->patch->layout;
    view =
        (array < kFirstSide ? View::of(layout) : side_view(layout.cells, (array - kFirstSide) / 2))
            .from(box.begin);
  }

  Tile *tile = nullptr;
  Box box{};            // in the block's own indices
  View view;            // in the block's array; for a block of another process, a Channel sets it
  bool corner = false;  // it goes straight to a corner of a halo in three dimensions
};

}  // namespace rklc::amr
