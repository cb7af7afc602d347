// A set of runs. A run is kMaxLanes interior cells of a row, or what is left at the row's end. Work
// that concerns only some cells of a block goes through such a set, and so can still use vectors.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "grid/layout.h"

namespace rklc {

class RunSet {
 public:
  // Leaves the set empty.
  void reserve(const Layout &layout) {
    per_row_ = (layout.cells[0] + kMaxLanes - 1) / kMaxLanes;
    per_plane_ = per_row_ * layout.cells[1];
    words_.assign((per_plane_ * layout.cells[2] + kWord - 1) / kWord, 0);
    used_ = 0;
  }
  size_t bytes() const { return words_.capacity() * sizeof(std::uint64_t); }

  // Adds the run that holds a cell.
  void add(const Index &cell) {
    const unsigned run = cell[0] / kMaxLanes + cell[1] * per_row_ + cell[2] * per_plane_;
    words_[run / kWord] |= std::uint64_t{1} << run % kWord;
    used_ = std::max(used_, run / kWord + 1);
  }

  // Adds all the runs that hold any cell of a box.
  void add(const Box &box) {
    box.for_each_row([&](int j, int k) {
      for (int i = box.begin[0] / kMaxLanes * kMaxLanes; i < box.end[0]; i += kMaxLanes)
        add(Index{i, j, k});
    });
  }

  // Removes the run that lies last in memory, and gives its first cell. False if there is none.
  bool take_last(Index &first) {
    while (used_ > 0 && words_[used_ - 1] == 0) --used_;
    if (used_ == 0) return false;
    const unsigned bit = (kWord - 1 - std::countl_zero(words_[used_ - 1])) % kWord;
    words_[used_ - 1] ^= std::uint64_t{1} << bit;
    const unsigned run = (used_ - 1) * kWord + bit;
    const unsigned in_plane = run % per_plane_;
    first = {static_cast<int>(in_plane % per_row_ * kMaxLanes),
             static_cast<int>(in_plane / per_row_), static_cast<int>(run / per_plane_)};
    return true;
  }

 private:
  static constexpr unsigned kWord = 64;

  std::vector<std::uint64_t> words_;  // a bit for each run
  unsigned per_row_ = 0, per_plane_ = 0;
  unsigned used_ = 0;  // the words from here on are zero
};

}  // namespace rklc
