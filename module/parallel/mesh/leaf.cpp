#include "parallel/mesh/leaf.h"

namespace rklc::amr {

Leaf::Leaf(Patch &its_patch, const RootGrid &root, int its_level, const Region &its_region)
    : patch(its_patch), level(its_level), region(its_region) {
  patch.name = block_name(root.ndim, level, region.begin);
  patch.first_cell = region.begin;
  join_sides(root, false);
}

void Leaf::join_sides(const RootGrid &root, bool sheared) {
  has_own_sides = false;
  for (int axis = 0; axis < root.ndim; ++axis) {
    const bool spans_axis =
        region.extent(axis) == root.cells_at(level, axis) && !(sheared && axis == 0);
    for (int side = 0; side < 2; ++side) {
      const bool outer = root.in_rim(level, axis, region.beyond(axis, side));
      if (!outer)
        patch.boundaries.override_kind(axis, side, spans_axis ? RKLC_PERIODIC : RKLC_NEIGHBOUR);
      has_own_sides = has_own_sides || outer || spans_axis;
    }
  }
}

Leaf::~Leaf() {
  patch.boundaries.clear_overrides();
  patch.name = {};
  patch.matched = {};
  patch.halo_cells = {};
}

void Leaf::fill_own_sides(Quantity quantity, double *array) const {
  if (has_own_sides)
    fill_own_halos(patch.layout, patch.boundaries, patch.layout.with_halo(), quantity, array);
}

}  // namespace rklc::amr
