// How one block's halo follows from the cells of other blocks.
//
// A halo cell is a cell of the block's own level. It is copied from a block of that level, or is
// the mean of finer cells, or is interpolated within a coarser cell. For that, the coarse cells
// round the parent are first gathered in scratch space, by the same three rules. Only blocks' own
// cells are ever read, so one round of messages serves a whole exchange, and no bit depends on
// which process holds which block. Beyond a sheared side, a halo cell is the mean of the two cells
// that it overlaps, which are gathered likewise.
#pragma once

#include "parallel/mesh/source.h"

namespace rklc::amr {

// What lies beyond the sides of a box, given the tiles that overlap its halo.
PerSide<HaloCell> cells_beyond(const RootGrid &root, int level, const Region &region,
                               const Grid &grid, std::span<const Neighbour> near);

class HaloPlan {
 public:
  // Plans for a block of this process, from the tiles that overlap its halo. Adds the numbers of
  // the further tiles on which the plan rests to `used`.
  void make(const Tiling &tiling, const Tile &tile, std::span<const Neighbour> near,
            std::vector<int> &used);

  // Follows a shear that has the same whole cells as when the plan was made.
  void slide(const Shear &shear);

  // Fills the halo, apart from what the block's own boundaries give.
  void fill(const Filling &filling, double *array, double *scratch) const;

  size_t scratch_size() const { return 2 * static_cast<size_t>(scratch_cells_); }
  const PerSide<HaloCell> &halo_cells() const { return halo_cells_; }
  bool reaches_two_levels_down() const { return two_levels_down_; }

  template <class Visit>
  void for_each_source(Visit &&visit) {
    for (Copy &copy : copies_) visit(copy.source, kCellValues);
    for (Step &step : steps_) {
      if (step.source.tile != nullptr) visit(step.source, kCellValues);
    }
  }

 private:
  class Maker;

  struct Copy {
    Source source;
    View to;
  };

  struct Step {
    enum Kind { copy, restriction, prolongation } kind;
    bool to_scratch;
    Source source;  // with no tile, it lies in the scratch space
    View to;
    std::array<int, 4> table{};  // where each axis's entries start in children_ or parents_
  };

  void run(const Step &step, const Filling &filling, const Operands &operands) const;

  std::vector<Copy> copies_;  // from blocks of the same level, straight into the halo
  std::vector<Step> steps_;   // all else, in order
  std::array<int, 2> sheared_steps_{-1, -1};  // those that fill the two sides of the first axis
  std::vector<Children> children_;
  std::vector<Parent> parents_;
  int ndim_ = 1, scratch_cells_ = 0;
  bool two_levels_down_ = false;
  PerSide<HaloCell> halo_cells_{};
};

}  // namespace rklc::amr
