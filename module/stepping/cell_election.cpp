#include "stepping/cell_election.h"

#include <cmath>

namespace rklc {

void CellElection::add_to(Collective &all, const GlobalCell &extent) {
  if (decided()) return;
  own_key_ = 0;
  after_round_ = undecided_;
  for (double keys = 1; after_round_ > 0; --after_round_) {
    const int axis = after_round_ - 1;
    keys *= extent[axis];
    if (keys > 0x1p53 && after_round_ < undecided_) break;
    own_key_ = own_key_ * extent[axis] + cell_[axis];
  }
  key_ = stands_ ? own_key_ : kInfinity;
  all.lowest(key_);
}

void CellElection::count(const GlobalCell &extent) {
  if (decided()) return;
  stands_ = stands_ && key_ == own_key_;
  for (int axis = after_round_; axis < undecided_; ++axis) {
    cell_[axis] = std::fmod(key_, extent[axis]);
    key_ = (key_ - cell_[axis]) / extent[axis];
  }
  undecided_ = after_round_;
}

}  // namespace rklc
