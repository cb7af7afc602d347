// A patch with finer blocks on or beside it is cut into pieces: boxes of the cells that are not
// covered. Each has a solver of its own, which works on the patch's arrays and is a leaf of the
// mesh.
#pragma once

#include <memory>
#include <vector>

#include "solver/solver.h"

namespace rklc {

class Piece {
 public:
  Piece(Solver &patch, const Box &cells);

  // Takes the patch's present settings and arrays.
  void follow_patch() noexcept;

  const Box box;  // in the patch's indices
  Solver solver;

 private:
  static int ask_for_conductivity(void *piece, int j, int k, int count, const double *temperature,
                                  double *kappa_par, double *kappa_perp);

  Solver &patch_;
  std::vector<double> rows_;  // three of the patch's, for its callback
};

struct Pieces {
  std::vector<std::unique_ptr<Piece>> list;  // empty if the whole patch is covered
};

// Gives a patch the statistics of a task that its pieces have finished, from those common to all.
void publish_patch(Solver &patch, const Stats &common, int task);

}  // namespace rklc
