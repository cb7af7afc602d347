// What makes a set of blocks a mesh: they cover the grid once, those that touch differ by at most
// one level, and their faces agree with their places. If every block passes beside its neighbours,
// the whole mesh does.
#pragma once

#include "parallel/mesh/tiling.h"

namespace rklc::amr {

// The arguments of rklc_mesh_create.
RootGrid checked_root(int ndim, const ptrdiff_t *root_cells, const int *periodic);

// Throws unless a block of these cells can have this place in the grid. Returns its region.
Region checked_place(const RootGrid &root, const Grid &grid, int level,
                     const ptrdiff_t *first_cell);

// Whether the faces of a tile's neighbours agree with its own to the last bit.
struct Agreement {
  bool on_level = true;  // then both blocks at a face compute the same flux
  bool across_levels = true;
};

// Throws unless a tile fits the tiles that overlap its halo.
Agreement check_neighbours(const Tiling &tiling, const Tile &tile, std::span<const Neighbour> near);

// Throws if a side on the boundary of the domain is of a kind that needs cells beyond it.
void check_outer_sides(const RootGrid &root, int level, const Region &region, const Patch &patch);

// The argument of rklc_mesh_set_shear.
void check_shear(const RootGrid &root, double offset);

// Throws unless the sides of the first axis lie on one level, and have even cells along the second.
ShearedSides checked_sheared_sides(const Tiling &tiling);

}  // namespace rklc::amr
