#include "parallel/mesh/face_plan.h"

namespace rklc::amr {
namespace {

// The two axes that run along a side.
std::array<int, 2> axes_along(int axis) { return {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}; }

// Whether the stencils of some faces, given by the cells below them, reach another level.
bool reach_other_level(const RootGrid &root, int level, const Region &below, int axis,
                       std::span<const Neighbour> near) {
  Region stencils = root.grown(below);
  ++stencils.begin[axis];
  return std::any_of(near.begin(), near.end(), [&](const Neighbour &other) {
    return other.level != level && other.overlaps(root, level, stencils);
  });
}

}  // namespace

void FacePlan::make(const Tiling &tiling, const Tile &tile, std::span<const Neighbour> near,
                    bool all) {
  const RootGrid &root = tiling.root;
  parts_.clear();
  shares_.clear();
  if (!all && near.front().level == near.back().level) return;
  const Region fine = root.at_level(tile.level, tile.level + 1, tile.region);
  for (const Neighbour &other : near) {
    const bool finer = other.level == tile.level + 1;
    if ((!finer && other.level != tile.level) || (tiling.sheared && other.shifted(0))) continue;
    const Region &own = finer ? fine : tile.region;
    for (int axis = 0; axis < root.ndim; ++axis) {
      const int side = other.region.begin[axis] == own.end[axis] ? 1 : 0;
      if (side == 0 ? other.region.end[axis] != own.begin[axis] : !finer) continue;
      const Region faces = own.layer(axis, own.beyond(axis, side)).overlap(other.region);
      if (!faces.empty() &&
          (finer || all || reach_other_level(root, tile.level, faces, axis, near)))
        add(tile, other, faces, axis, side);
    }
  }
}

void FacePlan::add(const Tile &tile, const Neighbour &other, const Region &faces, int axis,
                   int side) {
  Part part{{}, axis, side, shares_.size()};
  part.source = Source(*other.tile, part.array(), faces.relative_to(other.region.begin));
  if (other.level > tile.level) {
    const auto [fast, slow] = axes_along(axis);
    part.odd = {static_cast<int>(faces.begin[fast] & 1), static_cast<int>(faces.begin[slow] & 1)};
    part.step = 2;
  }
  parts_.push_back(part);
  const Grid &grid = tile.patch->grid;
  const View to = side_view(grid.cells, axis);
  for (const int d : axes_along(axis)) {
    for (long long index = faces.begin[d]; index < faces.end[d]; ++index) {
      if (d >= grid.ndim) {
        shares_.push_back({0, 1});
        continue;
      }
      const auto own =
          static_cast<int>((index >> (other.level - tile.level)) - tile.region.begin[d]);
      shares_.push_back(
          {own * to.stride[d],
           face_extent(grid, axis, d, other.face(d, index), other.face(d, index + 1)) /
               face_extent(grid, axis, d, grid.faces[d][own], grid.faces[d][own + 1])});
    }
  }
}

// The fine faces in a coarse one are added in one order, whichever blocks they belong to.
void FacePlan::match(const PerSide<double *> &sides) const {
  for (int child = 0; child < 4; ++child) {
    for (const Part &part : parts_) {
      if (part.step == 1 && child > 0) continue;
      const auto [fast, slow] = axes_along(part.axis);
      const auto &[tile, box, view, corner] = part.source;
      const std::span row(&shares_[part.first_share], box.extent(fast));
      const double *const values = tile->arrays[part.array()] + view.offset;
      for (int j = (child / 2) ^ part.odd[1]; j < box.extent(slow); j += part.step) {
        const Share &across = shares_[part.first_share + row.size() + j];
        const double *const in = values + j * view.stride[slow];
        double *const out = sides[part.axis][part.side] + across.offset;
        for (size_t i = (child % 2) ^ part.odd[0]; i < row.size(); i += part.step) {
          double &value = out[row[i].offset];
          value = (child == 0 ? 0 : value) + in[i] * (row[i].area * across.area);
        }
      }
    }
  }
}

}  // namespace rklc::amr
