#include "parallel/mesh/halo_plan.h"

#include <optional>

namespace rklc::amr {
namespace {

// A coarse cell's flux comes from the fine faces, whose stencils weigh this much more than a plain
// difference between the two cells at such a face does.
constexpr double kInterpolationStiffness = 1.125;

}  // namespace

PerSide<HaloCell> cells_beyond(const RootGrid &root, int level, const Region &region,
                               const Grid &grid, std::span<const Neighbour> near) {
  PerSide<HaloCell> cells{};
  for (int axis = 0; axis < root.ndim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const long long beyond = region.beyond(axis, side);
      HaloCell &cell = cells[axis][side];
      cell = {cell_width(near, level, axis, beyond)};
      const bool finer = std::any_of(near.begin(), near.end(), [&](const Neighbour &other) {
        return other.level > level && other.overlaps(root, level, region.layer(axis, beyond));
      });
      if (!finer || root.in_rim(level, axis, beyond)) continue;
      const double own = grid.width(axis, side == 0 ? 0 : grid.cells[axis] - 1);
      const double fine = cell_width(near, level + 1, axis, 2 * beyond + 1 - side);
      cell.stiffness = kInterpolationStiffness * (own + cell.width) / (0.5 * own + fine);
    }
  }
  return cells;
}

class HaloPlan::Maker {
 public:
  // Cells of one level that are being filled: a block with its halo, or a box in the scratch space.
  struct Target {
    int level;
    Region region;
    View view;
    bool in_scratch;
    std::span<const Neighbour> tiles;  // those that overlap the region

    View at(const Region &part) const { return view.from(part.relative_to(region.begin).begin); }
  };

  Maker(HaloPlan &plan, const Tiling &tiling, std::vector<int> &used)
      : plan_(plan), tiling_(tiling), root_(tiling.root), used_(used) {}

  Region part_in(const Target &target, const Neighbour &tile) const {
    return root_.with_rim(target.level, root_.at_level(tile.level, target.level, tile.region))
        .overlap(target.region);
  }

  // Fills the part of a target that a tile covers.
  void take(const Target &target, const Neighbour &tile) {
    const Region part = part_in(target, tile);
    if (part.empty()) return;
    if (tile.level < target.level) return prolong(target, part);
    if (tile.level > target.level) return restrict(target, part, tile);
    Source source(*tile.tile, kCellValues, part.relative_to(tile.region.begin));
    if (target.in_scratch) {
      plan_.steps_.push_back({Step::copy, true, source, target.at(part)});
    } else {
      source.corner = root_.ndim == 3;
      for (int d = 0; d < 3; ++d) {
        source.corner = source.corner && (part.end[d] == target.region.begin[d] + 1 ||
                                          part.begin[d] == target.region.end[d] - 1);
      }
      plan_.copies_.push_back({source, target.at(part)});
    }
  }

  // Fills the layer of a halo beyond a sheared side. HaloPlan::slide() completes the step.
  void take_sheared(const Target &halo, int side) {
    const Region part =
        halo.region.layer(0, side == 0 ? halo.region.begin[0] : halo.region.end[0] - 1);
    Region beyond = part;
    beyond.begin[1] += tiling_.shear.first(side);
    beyond.end[1] += tiling_.shear.first(side) + 1;
    std::vector<Neighbour> tiles;
    Step step{Step::restriction, false, gather(halo.level, beyond, tiles), halo.at(part)};
    std::vector<Children> &table = plan_.children_;
    for (int axis = 0; axis < 3; ++axis) {
      step.table[axis] = static_cast<int>(table.size());
      for (int index = 0; index < part.extent(axis); ++index) table.push_back({index, index, 0});
    }
    step.table[3] = static_cast<int>(table.size());
    plan_.sheared_steps_[side] = static_cast<int>(plan_.steps_.size());
    plan_.steps_.push_back(step);
  }

 private:
  // Fills a box in the scratch space. `tiles` gets the tiles in it.
  Source gather(int level, const Region &region, std::vector<Neighbour> &tiles) {
    tiling_.find(level, region, tiles);
    Source box;
    box.box = region.relative_to(region.begin);
    box.view = View::packed(box.box, plan_.scratch_cells_);
    plan_.scratch_cells_ += static_cast<int>(box.box.count());
    const Target target{level, region, box.view, true, tiles};
    // Only blocks of very few cells bring still coarser ones so near. One interpolation serves all
    // of those, and is then overwritten where there is better, so the recursion does not branch.
    std::optional<Region> coarser;
    for (const Neighbour &tile : tiles) {
      used_.push_back(tile.tile->number);
      if (tile.level >= level) continue;
      const Region part = part_in(target, tile);
      coarser = coarser ? coarser->hull(part) : part;
    }
    if (coarser) prolong(target, *coarser);
    plan_.two_levels_down_ = plan_.two_levels_down_ || coarser.has_value();
    for (const Neighbour &tile : tiles) {
      if (tile.level >= level) take(target, tile);
    }
    return box;
  }

  void restrict(const Target &target, const Region &part, const Neighbour &tile) {
    const int level = target.level + 1;
    const Region fine = root_.at_level(target.level, level, part);
    Step step{Step::restriction, target.in_scratch, {}, target.at(part)};
    std::vector<Neighbour> gathered;
    std::span<const Neighbour> tiles(&tile, 1);
    if (tile.level == level && root_.with_rim(level, tile.region).overlap(fine) == fine) {
      step.source = Source(*tile.tile, kCellValues, fine.relative_to(tile.region.begin));
    } else {
      // The children of one cell lie in several blocks.
      step.source = gather(level, fine, gathered);
      tiles = gathered;
    }
    std::vector<Children> &table = plan_.children_;
    for (int axis = 0; axis < 3; ++axis) {
      step.table[axis] = static_cast<int>(table.size());
      int next = 0;
      for (long long index = part.begin[axis]; index < part.end[axis]; ++index) {
        Children children{next, next, 0};
        if (axis < root_.ndim && !root_.in_rim(target.level, axis, index)) {
          const double high = cell_width(tiles, level, axis, 2 * index + 1);
          children = {next, next + 1, high / (cell_width(tiles, level, axis, 2 * index) + high)};
        }
        table.push_back(children);
        next = children.high + 1;
      }
    }
    step.table[3] = static_cast<int>(table.size());
    plan_.steps_.push_back(step);
  }

  // The cells that shape the profile in a coarse cell along an axis.
  GlobalIndex stencil_of(int level, int axis, long long index) const {
    if (axis >= root_.ndim || root_.in_rim(level, axis, index)) return {index, index, index};
    if (root_.periodic[axis] && !(tiling_.sheared && axis == 0))
      return {index - 1, index, index + 1};
    const long long last = root_.cells_at(level, axis) - 1;
    const long long middle = last < 2 ? index : std::clamp(index, 1LL, last - 1);
    return {std::max(middle - 1, 0LL), middle, std::min(middle + 1, last)};
  }

  void prolong(const Target &target, const Region &part) {
    const int level = target.level - 1;
    const Region parents = root_.at_level(target.level, level, part);
    Region stencils;
    for (int d = 0; d < 3; ++d) {
      stencils.begin[d] = stencil_of(level, d, parents.begin[d])[0];
      stencils.end[d] = stencil_of(level, d, parents.end[d] - 1)[2] + 1;
      // Beside a rim, the stencil of the last cell inside reaches further than the rim's own.
      for (const long long index : {parents.begin[d] + 1, parents.end[d] - 2}) {
        if (index < parents.begin[d] || index >= parents.end[d]) continue;
        stencils.begin[d] = std::min(stencils.begin[d], stencil_of(level, d, index)[0]);
        stencils.end[d] = std::max(stencils.end[d], stencil_of(level, d, index)[2] + 1);
      }
    }
    std::vector<Neighbour> tiles;
    Step step{Step::prolongation, target.in_scratch, gather(level, stencils, tiles),
              target.at(part)};
    std::vector<double> widths;
    for (int axis = 0; axis < 3; ++axis) {
      step.table[axis] = static_cast<int>(plan_.parents_.size());
      const long long first = stencils.begin[axis];
      widths.clear();
      for (long long index = first; index < stencils.end[axis] && axis < root_.ndim; ++index)
        widths.push_back(cell_width(tiles, level, axis, index));
      for (long long index = parents.begin[axis]; index < parents.end[axis]; ++index) {
        Parent &parent = plan_.parents_.emplace_back();
        const GlobalIndex stencil = stencil_of(level, axis, index);
        for (int n = 0; n < 3; ++n) parent.stencil[n] = static_cast<int>(stencil[n] - first);
        if (axis >= root_.ndim || root_.in_rim(level, axis, index)) continue;
        parent.own = 1 + static_cast<int>(index - stencil[1]);
        const long long begin = std::max(2 * index, part.begin[axis]);
        parent.children = static_cast<int>(std::min(2 * index + 2, part.end[axis]) - begin);
        for (int child = 0; child < parent.children; ++child) {
          parent.weigh_child(
              child,
              {widths[parent.stencil[0]], widths[parent.stencil[1]], widths[parent.stencil[2]]},
              cell_width(target.tiles, target.level, axis, begin + child),
              begin + child > 2 * index);
        }
      }
    }
    step.table[3] = static_cast<int>(plan_.parents_.size());
    plan_.steps_.push_back(step);
  }

  HaloPlan &plan_;
  const Tiling &tiling_;
  const RootGrid &root_;
  std::vector<int> &used_;
};

void HaloPlan::make(const Tiling &tiling, const Tile &tile, std::span<const Neighbour> near,
                    std::vector<int> &used) {
  const RootGrid &root = tiling.root;
  copies_.clear();
  steps_.clear();
  children_.clear();
  parents_.clear();
  sheared_steps_ = {-1, -1};
  ndim_ = root.ndim;
  scratch_cells_ = 0;
  two_levels_down_ = false;

  const Layout &layout = tile.patch->layout;
  const Maker::Target halo{tile.level, root.grown(tile.region),
                           View::of(layout).from(layout.with_halo().begin), false, near};
  Maker maker(*this, tiling, used);
  copies_.reserve(near.size());
  for (const Neighbour &other : near) {
    // A block that spans a periodic axis wraps round by itself.
    bool wanted = other.tile != &tile || other.region != tile.region;
    for (int d = 0; d < ndim_; ++d)
      wanted =
          wanted && !(other.shifted(d) && tile.region.extent(d) == root.cells_at(tile.level, d));
    if (wanted && !(tiling.sheared && other.shifted(0))) maker.take(halo, other);
  }
  for (int side = 0; side < 2; ++side) {
    if (tiling.on_sheared_side(tile, side)) maker.take_sheared(halo, side);
  }

  halo_cells_ = cells_beyond(root, tile.level, tile.region, tile.patch->grid, near);
}

void HaloPlan::slide(const Shear &shear) {
  for (int side = 0; side < 2; ++side) {
    if (sheared_steps_[side] < 0) continue;
    const std::array<int, 4> &table = steps_[sheared_steps_[side]].table;
    const double share = shear.share_of_next(side);
    for (int j = 0; j < table[2] - table[1]; ++j) {
      // A cell with no share must not count even as the least or the greatest of the two.
      const int low = share == 1 ? j + 1 : j;
      children_[table[1] + j] =
          shear.fraction == 0 ? Children{low, low, 0} : Children{j, j + 1, share};
    }
    halo_cells_[0][side].stiffness = shear.fraction == 0 ? 1 : kShearGain;
  }
}

void HaloPlan::run(const Step &step, const Filling &filling, const Operands &operands) const {
  const auto axes = [&](const auto &table) {
    const auto of = [&](int axis) {
      return std::span(table).subspan(step.table[axis], step.table[axis + 1] - step.table[axis]);
    };
    return std::array{of(0), of(1), of(2)};
  };
  if (step.kind == Step::copy) {
    copy_box(step.source.box, operands.source, operands.from, operands.target, operands.to);
  } else if (step.kind == Step::restriction) {
    restrict_box(filling.quantity, operands, axes(children_));
  } else {
    prolong_box(filling, ndim_, operands, axes(parents_));
  }
}

void HaloPlan::fill(const Filling &filling, double *array, double *scratch) const {
  const bool has_openness = filling.has_openness;
  for (const auto &[source, to] : copies_)
    copy_box(source.box, source.tile->arrays[kCellValues], source.view, array, to);
  double *const gathered_openness = scratch + scratch_cells_;
  for (const Step &step : steps_) {
    const Tile *const tile = step.source.tile;
    const double *const openness = !has_openness     ? nullptr
                                   : tile != nullptr ? tile->arrays[kCellOpenness]
                                                     : gathered_openness;
    if (has_openness && step.to_scratch)
      run(step, {Quantity::openness},
          {openness, nullptr, step.source.view, gathered_openness, step.to});
    run(step, filling,
        {tile != nullptr ? tile->arrays[kCellValues] : scratch, openness, step.source.view,
         step.to_scratch ? scratch : array, step.to});
  }
}

}  // namespace rklc::amr
