// Random trees with hostile states on them. All follows from one seed.
#pragma once

#include <cmath>

#include "refined.h"

namespace support {

class RandomMesh {
 public:
  explicit RandomMesh(unsigned seed, int last_geometry = RKLC_SPHERICAL);

  int up_to(int highest) { return static_cast<int>(dice() % (highest + 1)); }
  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(dice()), -32);
  }
  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[up_to(static_cast<int>(choices.size()) - 1)];
  }

  // A tree of up to this many refinements, with blocks of any shapes down to single cells.
  Tree tree(int refinements, int fewest_cells = 1);

  // The same cells as patches: every level also holds the cells that finer ones cover, and is cut
  // anywhere between the cells of the level under it.
  Tree as_patches(const Tree &leaves);

  // A closed system on a tree. A cell's state depends on its position alone, so the same problem
  // can be laid on several trees.
  Refined problem(const Tree &on) const { return {on, geometry, mapping, describe}; }

  // From dt_p to 2^doublings times that, and no whole multiple of it.
  double tau(Refined state, int doublings);

  std::mt19937 dice;
  int geometry, ndim;
  Mapping mapping;
  std::function<void(Case &)> describe;

  // Values between 0 and 1: smooth (0), in patches (1), or different in every cell (2).
  Profile pattern(int texture);
};

// Gives each side of the domain that is not periodic a random kind.
void open_some_sides(RandomMesh &random, Refined &problem);

// Binds random factors on kappa and q, makes some cells held and some insulating, and fills the
// insulating ones with `dummy`. Returns the kind of each cell, block after block.
Field add_special_cells(RandomMesh &random, Refined &problem, double dummy = 1);

// Calls check(seed) for some seeds, and names the seed in any failure. For a longer search with
// other cases, set for example MESH_SEEDS="5000 10000" to the first seed and the number of them.
void for_seeds(unsigned count, const std::function<void(unsigned)> &check);

}  // namespace support
