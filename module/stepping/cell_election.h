// Tells all processes which cell holds the greatest of some value, for the statistics.
#pragma once

#include "grid/patch.h"
#include "kernel/worst_cell.h"
#include "parallel/collective.h"

namespace rklc {

using GlobalCell = std::array<double, 3>;

inline Worst<GlobalCell> on_grid(const Patch &patch, const WorstCell &worst) {
  GlobalCell cell{};
  for (int d = 0; d < 3; ++d) cell[d] = static_cast<double>(patch.global_index(d, worst.cell));
  return {worst.value, cell};
}

// The processes that hold the greatest value stand, and the first of their cells wins. Its indices
// are the digits of one number, which travels with a reduction that is made anyway. Only a grid too
// large for a double to number its cells needs further rounds.
class CellElection {
 public:
  // `greatest` is the value's maximum over all processes.
  void nominate(const Worst<GlobalCell> &own, double greatest) {
    *this = {};
    cell_ = own.cell;
    stands_ = own.value == greatest;
    undecided_ = 3;
  }

  bool decided() const { return undecided_ == 0; }

  // Adds a round to the next reduction. extent is the number of cells along each axis.
  void add_to(Collective &all, const GlobalCell &extent);
  // Follows that reduction.
  void count(const GlobalCell &extent);

  const GlobalCell &cell() const { return cell_; }

 private:
  GlobalCell cell_{-1, -1, -1};
  bool stands_ = false;
  int undecided_ = 0, after_round_ = 0;  // axes, which are decided from the last down
  double own_key_ = 0, key_ = 0;
};

}  // namespace rklc
