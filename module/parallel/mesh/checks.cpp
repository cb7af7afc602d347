#include "parallel/mesh/checks.h"

#include <cmath>

#include "base/error.h"

namespace rklc::amr {
namespace {

// Places travel as doubles, so a level has at most this many cells along an axis.
constexpr int kBitsOfIndex = 50;

// Two blocks may put a face apart by the round-off of single-precision coordinates, but not by a
// share of a cell that would show in the answer.
constexpr double kShareOfCoordinates = 1e-6;
constexpr double kShareOfCell = 0.01;

class NeighbourCheck {
 public:
  NeighbourCheck(const Tiling &tiling, const Tile &tile)
      : tiling_(tiling), root_(tiling.root), tile_(tile) {}

  void refuse_overlap(const Neighbour &other) const {
    if (other.tile == &tile_ || separation(other) >= 0) return;
    throw Error(RKLC_ERROR_SETUP,
                "%s overlaps %s; remove a block before it is replaced, and add it with "
                "rklc_mesh_add_patch if finer ones lie over it",
                name(tile_).data(), name(*other.tile).data());
  }

  void refuse_jump(const Neighbour &other) const {
    if (std::abs(other.level - tile_.level) < 2 || separation(other) > 0) return;
    throw Error(
        RKLC_ERROR_SETUP,
        "%s touches %s; blocks that share a face, an edge or a corner may differ by one "
        "level at most, so a patch must be nested at least one cell inside the level under it",
        name(tile_).data(), name(*other.tile).data());
  }

  // Returns whether the faces that both blocks have along an axis are the same to the last bit.
  bool compare_faces(const Neighbour &other, int axis) const {
    if (other.shifted(axis) || std::abs(other.level - tile_.level) > 1) return true;
    const int own_step = tile_.level > other.level ? 1 : 0;
    const int other_step = other.level > tile_.level ? 1 : 0;
    const long long own_begin = tile_.region.begin[axis];
    const long long other_begin = other.region.begin[axis];
    const long long first =
        std::max((own_begin + own_step) >> own_step, (other_begin + other_step) >> other_step);
    const long long last =
        std::min(tile_.region.end[axis] >> own_step, other.region.end[axis] >> other_step);
    const double *const own = tile_.faces_of(axis);
    const double *const theirs = other.tile->faces_of(axis);
    bool same = true;
    for (long long face = first; face <= last; ++face) {
      const long long i = (face << own_step) - own_begin;
      const long long j = (face << other_step) - other_begin;
      if (own[i] == theirs[j]) continue;
      same = false;
      const Range &all = tiling_.coordinates[axis];
      const double width = i > 0 ? own[i] - own[i - 1] : own[1] - own[0];
      if (std::abs(own[i] - theirs[j]) <=
          std::min(kShareOfCell * width, kShareOfCoordinates * std::max(-all.low, all.high)))
        continue;
      throw Error(RKLC_ERROR_SETUP,
                  "x%d_faces[%lld] of %s is %.12g, but x%d_faces[%lld] of %s is %.12g; by their "
                  "levels and first cells these are one face",
                  axis + 1, i + own_begin - tile_.named[axis], name(tile_).data(), own[i], axis + 1,
                  j + other_begin - other.tile->named[axis], name(*other.tile).data(), theirs[j]);
    }
    return same;
  }

  // With no overlap and no jump, the neighbours cover a side if their areas add up to its own.
  void refuse_gap(std::span<const Neighbour> near, int axis, int side) const {
    const int level = tile_.level + 1;
    const Region own = root_.at_level(tile_.level, level, tile_.region);
    const Region beyond = own.layer(axis, own.beyond(axis, side));
    if (root_.in_rim(level, axis, beyond.begin[axis]) || covered(near, beyond)) return;
    Region gap = beyond;
    for (int d = 0; d < root_.ndim; ++d) {
      while (gap.extent(d) > 1) {
        Region half = gap;
        half.end[d] = gap.begin[d] + gap.extent(d) / 2;
        (covered(near, half) ? gap.begin[d] : gap.end[d]) = half.end[d];
      }
    }
    Error error(RKLC_ERROR_SETUP,
                "there is a gap beside %s, on side %d of axis %d: no block covers",
                name(tile_).data(), side, axis);
    for (int d = 0; d < root_.ndim; ++d) {
      const long long cells = root_.cells_at(tile_.level, d);
      error.append(d == 0 ? " cell (%lld" : ", %lld", ((gap.begin[d] >> 1) + cells) % cells);
    }
    throw Error(error.append(") of level %d; the blocks must tile the whole grid", tile_.level));
  }

 private:
  BlockName name(const Tile &tile) const { return tile.name(root_.ndim); }

  // Negative if the two overlap, and 0 if they touch.
  long long separation(const Neighbour &other) const {
    const int level = std::max(tile_.level, other.level);
    const int own = level - tile_.level;
    const int theirs = level - other.level;
    long long widest = -1;
    for (int d = 0; d < root_.ndim; ++d) {
      widest = std::max({widest, (other.region.begin[d] << theirs) - (tile_.region.end[d] << own),
                         (tile_.region.begin[d] << own) - (other.region.end[d] << theirs)});
    }
    return widest;
  }

  // Whether the tiles cover a region of the next finer level.
  bool covered(std::span<const Neighbour> near, const Region &region) const {
    const int level = tile_.level + 1;
    long long missing = region.count();
    for (const Neighbour &other : near) {
      if (other.level > level) continue;
      const int finer = level - other.level;
      long long cells = 1;
      for (int d = 0; d < root_.ndim && cells > 0; ++d) {
        cells *= std::min(region.end[d], other.region.end[d] << finer) -
                 std::max(region.begin[d], other.region.begin[d] << finer);
      }
      missing -= std::max(cells, 0LL);
    }
    return missing <= 0;
  }

  const Tiling &tiling_;
  const RootGrid &root_;
  const Tile &tile_;
};

}  // namespace

RootGrid checked_root(int ndim, const ptrdiff_t *root_cells, const int *periodic) {
  if (ndim < 1 || ndim > 3)
    throw Error(RKLC_ERROR_ARGUMENT, "ndim is %d; it must be 1, 2 or 3", ndim);
  RootGrid root{ndim};
  for (int d = 0; d < ndim; ++d) {
    root.cells[d] = root_cells[d];
    root.periodic[d] = periodic != nullptr && periodic[d] != 0;
    if (root.cells[d] < 1 || root.cells[d] > 1LL << kBitsOfIndex) {
      throw Error(RKLC_ERROR_ARGUMENT, "root_cells[%d] is %lld; it must be from 1 to 2^%d", d,
                  root.cells[d], kBitsOfIndex);
    }
  }
  return root;
}

Region checked_place(const RootGrid &root, const Grid &grid, int level,
                     const ptrdiff_t *first_cell) {
  if (grid.ndim != root.ndim) {
    throw Error(RKLC_ERROR_ARGUMENT, "the block has ndim = %d, but the mesh has ndim = %d",
                grid.ndim, root.ndim);
  }
  if (root.periodic[0] && grid.geometry != RKLC_CARTESIAN) {
    throw Error(RKLC_ERROR_ARGUMENT,
                "the mesh is periodic along axis 0, but in the block's geometry that is a radius");
  }
  const long long longest = *std::max_element(root.cells.begin(), root.cells.end());
  const int deepest = kBitsOfIndex - std::ilogb(static_cast<double>(longest));
  if (level < 0 || level > deepest) {
    throw Error(RKLC_ERROR_ARGUMENT, "level is %d; it must be from 0, the root grid, to %d", level,
                deepest);
  }
  Region region;
  for (int d = 0; d < root.ndim; ++d) {
    const long long first = first_cell[d];
    if (first < 0 || first > root.cells_at(level, d) - grid.cells[d]) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "first_cell[%d] is %lld, so the block's %d cells do not lie among the %lld that "
                  "level %d has along that axis; level 0 is the root grid, and cells count from 0",
                  d, first, grid.cells[d], root.cells_at(level, d), level);
    }
    region.begin[d] = first;
    region.end[d] = first + grid.cells[d];
  }
  return region;
}

Agreement check_neighbours(const Tiling &tiling, const Tile &tile,
                           std::span<const Neighbour> near) {
  const NeighbourCheck check(tiling, tile);
  const int ndim = tiling.root.ndim;
  for (const Neighbour &other : near) check.refuse_overlap(other);
  for (const Neighbour &other : near) check.refuse_jump(other);
  for (int n = 0; n < 2 * ndim; ++n) check.refuse_gap(near, n / 2, n % 2);
  bool exact = true, across_levels = true;
  PerSide<double> halo_width{};
  for (const Neighbour &other : near) {
    for (int axis = 0; axis < ndim; ++axis) {
      const bool same = check.compare_faces(other, axis);
      across_levels = across_levels && same;
      if (other.level != tile.level) continue;
      exact = exact && same;
      for (int side = 0; side < 2; ++side) {
        const long long cell = tile.region.beyond(axis, side);
        if (!other.has_face(axis, cell) || !other.has_face(axis, cell + 1)) continue;
        const double width = other.face(axis, cell + 1) - other.face(axis, cell);
        exact = exact && (halo_width[axis][side] == 0 || halo_width[axis][side] == width);
        halo_width[axis][side] = width;
      }
    }
  }
  return {exact, across_levels};
}

void check_outer_sides(const RootGrid &root, int level, const Region &region, const Patch &patch) {
  for (int axis = 0; axis < root.ndim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const BoundaryKind &kind = patch.boundaries(axis, side).row();
      const long long beyond = region.beyond(axis, side);
      if (!root.in_rim(level, axis, beyond) || !kind.joins_cells()) continue;
      throw Error(RKLC_ERROR_SETUP,
                  "side %d of axis %d is %s, but the domain ends there; give the side a physical "
                  "boundary, or make the axis periodic in rklc_mesh_create",
                  side, axis, kind.name);
    }
  }
}

void check_shear(const RootGrid &root, double offset) {
  if (!std::isfinite(offset))
    throw Error(RKLC_ERROR_ARGUMENT, "offset is %g; it must be finite", offset);
  const char *const fault = root.ndim == 1       ? "has ndim = 1"
                            : !root.periodic[0]  ? "is not periodic along axis 0"
                            : !root.periodic[1]  ? "is not periodic along axis 1"
                            : root.cells[0] == 1 ? "has one cell along axis 0"
                                                 : nullptr;
  if (offset == 0 || fault == nullptr) return;
  throw Error(RKLC_ERROR_SETUP,
              "a shear needs axes 0 and 1 periodic in rklc_mesh_create, and two cells or more "
              "along axis 0, but this mesh %s",
              fault);
}

ShearedSides checked_sheared_sides(const Tiling &tiling) {
  const RootGrid &root = tiling.root;
  std::vector<Neighbour> tiles;
  tiling.find(0, {{-1, 0, 0}, {1, root.cells[1], root.cells[2]}}, tiles);
  std::erase_if(tiles,
                [](const Neighbour &n) { return n.region.begin[0] != 0 && n.region.end[0] != 0; });
  if (tiles.front().level != tiles.back().level) {
    throw Error(RKLC_ERROR_SETUP,
                "%s and %s both lie on the sheared sides, which must be on one level; keep "
                "refinement away from them, or refine all of both",
                tiles.front().tile->name(root.ndim).data(),
                tiles.back().tile->name(root.ndim).data());
  }
  const long long cells = root.cells_at(tiles.front().level, 1);
  Range y;
  for (const Neighbour &n : tiles)
    y.merge({n.face(1, n.region.begin[1]), n.face(1, n.region.end[1])});
  const double width = y.width() / static_cast<double>(cells);
  const double slack =
      std::min(kShareOfCell * width, kShareOfCoordinates * std::max(-y.low, y.high));
  for (const Neighbour &n : tiles) {
    for (long long face = n.region.begin[1]; face <= n.region.end[1]; ++face) {
      const double even = y.low + static_cast<double>(face) * width;
      if (std::abs(n.face(1, face) - even) <= slack) continue;
      throw Error(RKLC_ERROR_SETUP,
                  "x2_faces[%lld] of %s is %.12g, and not %.12g; a sheared side must have even "
                  "cells along axis 1",
                  face - n.tile->named[1], n.tile->name(root.ndim).data(), n.face(1, face), even);
    }
  }
  return {cells, y.width()};
}

}  // namespace rklc::amr
