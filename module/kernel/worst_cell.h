// The greatest of some value over cells, and where it lies.
#pragma once

#include "grid/layout.h"

namespace rklc {

// Of several cells with that value it holds the first, so that it does not depend on the order.
template <class Cell>
struct Worst {
  void merge(const Worst &other) {
    const auto backwards = [](const Cell &c) { return Cell{c[2], c[1], c[0]}; };
    if (other.value > value || (other.value == value && backwards(other.cell) < backwards(cell)))
      *this = other;
  }

  double value = 0;
  Cell cell{};
};

using WorstCell = Worst<Index>;

}  // namespace rklc
