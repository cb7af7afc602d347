// Places in a refined grid. Level 0 is the root grid, and each level halves the cells on every used
// axis. Cells are counted from the low corner of the domain, at their own level.
#pragma once

#include <algorithm>
#include <array>

#include "grid/layout.h"

namespace rklc::amr {

using GlobalIndex = std::array<long long, 3>;

// The cells of one level from begin up to, but not including, end.
struct Region {
  GlobalIndex begin{}, end{1, 1, 1};

  bool operator==(const Region &) const = default;
  long long extent(int axis) const { return end[axis] - begin[axis]; }
  long long count() const { return extent(0) * extent(1) * extent(2); }
  bool empty() const { return extent(0) <= 0 || extent(1) <= 0 || extent(2) <= 0; }

  // The index of the cells just outside a side.
  long long beyond(int axis, int side) const { return side == 0 ? begin[axis] - 1 : end[axis]; }

  Region overlap(Region other) const {
    for (int d = 0; d < 3; ++d) {
      other.begin[d] = std::max(begin[d], other.begin[d]);
      other.end[d] = std::min(end[d], other.end[d]);
    }
    return other;
  }

  // The least region that holds both.
  Region hull(Region other) const {
    for (int d = 0; d < 3; ++d) {
      other.begin[d] = std::min(begin[d], other.begin[d]);
      other.end[d] = std::max(end[d], other.end[d]);
    }
    return other;
  }

  Region layer(int axis, long long index) const {
    Region region = *this;
    region.begin[axis] = index;
    region.end[axis] = index + 1;
    return region;
  }

  // The same cells, counted from another.
  Box relative_to(const GlobalIndex &origin) const {
    Box box{};
    for (int d = 0; d < 3; ++d) {
      box.begin[d] = static_cast<int>(begin[d] - origin[d]);
      box.end[d] = static_cast<int>(end[d] - origin[d]);
    }
    return box;
  }
};

// The whole domain. Past a periodic side the cells are counted on, into copies of the domain. Past
// any other side there is one rim layer at each level, which stands for the halo on that boundary.
struct RootGrid {
  int ndim = 1;
  GlobalIndex cells{1, 1, 1};
  std::array<bool, 3> periodic{};

  long long cells_at(int level, int axis) const { return axis < ndim ? cells[axis] << level : 1; }
  bool bounded(int axis) const { return axis < ndim && !periodic[axis]; }
  bool in_rim(int level, int axis, long long index) const {
    return bounded(axis) && (index < 0 || index >= cells_at(level, axis));
  }

  Region grown(Region region) const {
    for (int d = 0; d < ndim; ++d) {
      --region.begin[d];
      ++region.end[d];
    }
    return region;
  }

  // The region, and the rim where the region reaches a boundary.
  Region with_rim(int level, Region region) const {
    for (int d = 0; d < ndim; ++d) {
      if (in_rim(level, d, region.begin[d] - 1)) region.begin[d] = -1;
      if (in_rim(level, d, region.end[d])) region.end[d] = cells_at(level, d) + 1;
    }
    return region;
  }

  // The cells of level `to` that overlap a region of level `from`.
  Region at_level(int from, int to, Region region) const {
    for (int d = 0; d < ndim && from != to; ++d) {
      long long &begin = region.begin[d];
      long long &end = region.end[d];
      begin = to > from ? begin << (to - from) : begin >> (from - to);
      end = to > from ? end << (to - from) : ((end - 1) >> (from - to)) + 1;
      if (periodic[d]) continue;
      begin = std::max(begin, -1LL);
      end = std::min(end, cells_at(to, d) + 1);
    }
    return region;
  }
};

}  // namespace rklc::amr
