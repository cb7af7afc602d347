// Gives each covered cell of a patch the energy that the cells over it gain in an advance.
//
// Level by level, from the finest, each block that lies over patches adds up its cells' gains for
// each coarse cell, and hands those sums down. A coarse cell's children lie in one block, and are
// added in one order, so no bit depends on the blocks or the ranks.
#pragma once

#include <map>

#include "parallel/mesh/hierarchy.h"
#include "parallel/postbox.h"
#include "solver/solver.h"

namespace rklc {

class CoveredCells {
 public:
  // The solvers are those whose places this process gave to the hierarchy.
  CoveredCells(const amr::Hierarchy &hierarchy, const amr::RootGrid &root, int rank,
               std::span<Solver *const> solvers);

  void reserve(int threads);
  size_t bytes() const;

  // Collective. Finds the gains from the temperatures at the two ends of an advance.
  void collect(const Transport &transport, const Slot &from, const Slot &to, Traffic &traffic);

  // Adds them to the host's arrays.
  void write() const noexcept;

 private:
  // Covered cells, and the energy that each gains.
  struct Cover {
    Box box;
    const double *energy;
    View view;
  };

  struct Layer {
    Solver *solver;
    std::vector<Cover> covers;
    Buffer sums;                   // for the cells under it, if there are any
    const double *sent = nullptr;  // the same, for a Postbox
  };

  struct Level {
    std::vector<const Layer *> over_patches;
    Postbox postbox{1};  // for the level below
  };

  void add_up(const Layer &layer, const Slot &from, const Slot &to, double *scratch) const;

  std::vector<Layer> layers_;
  std::map<int, Level, std::greater<>> levels_;
  int ndim_, threads_ = 1;
  size_t thread_scratch_ = 0;
  Buffer scratch_;
};

}  // namespace rklc
