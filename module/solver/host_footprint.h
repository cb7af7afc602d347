// The bytes of memory that some cells of a host's array take up.
#pragma once

#include <cstdint>

#include "solver/host_array.h"

namespace rklc {

// Elements of `size` bytes start at lowest + the sum of n * step over the axes, with n from 0 to
// each axis's `last`.
struct Footprint {
  struct Axis {
    std::int64_t step = 0, last = 0;  // both are 0 where all cells along it share an element
  };

  Footprint(const HostArray &array, const Box &cells);

  // Whether the two have a byte in common. It is exact, so interleaved arrays have none.
  bool overlaps(const Footprint &other) const;

  std::int64_t size, lowest;
  std::array<Axis, 3> axes;  // the longest step first
};

}  // namespace rklc
