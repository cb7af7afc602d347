// What the blocks' grids, sides and conductivities have in common. It is local until the task's
// first reduction. A flag is 1 if any block has it.
#pragma once

#include "stepping/domain.h"

namespace rklc {

struct BlockSummary {
  void include(const Block &block);
  void add_to(Collective &all);

  // After the reduction: whether all blocks have one and the same cell along an axis.
  bool looks_flat(int axis) const { return may_vary[axis] == 0 && first_face[axis].width() == 0; }

  PerSide<Closure> closures() const;  // likewise

  // After the reduction, with the global ndim set.
  void settle(GlobalState &global) const;

  Range kappa_par, kappa_perp, exponent, wall_temperatures;
  double kappa_callback = 0, boundary_callback = 0, flux_boundary = 0, open_boundary = 0;

  // For each axis.
  std::array<double, 3> neighbour{};
  std::array<double, 3> may_vary{};  // a wall, or a cell other than the first
  std::array<Range, 3> first_face{};
  std::array<Range, 3> lengths{};  // of the cells' sides
  PerSide<double> closure{};
  PerSide<Range> kinds{};  // of the sides that are the domain's
  GlobalCell extent{1, 1, 1};
};

}  // namespace rklc
