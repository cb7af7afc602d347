// A byte for each cell, which tells where held or insulating cells call for more work. A flag may
// be set needlessly, but is never missing. After the cells' bytes comes one for each row, with all
// the flags of that row.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "grid/patch.h"
#include "kernel/operator.h"

namespace rklc {

constexpr std::uint8_t kInsulates = 1;   // of whole rows, with their halos: some cell insulates
constexpr std::uint8_t kBesideHeld = 2;  // heat may pass between a held cell and anything else

inline ptrdiff_t row_flags_at(const Layout &layout, int j, int k) {
  return static_cast<ptrdiff_t>(layout.size) - layout.origin + (j + 1) +
         (layout.ndim < 3 ? 0 : k + 1) * (layout.cells[1] + 2L);
}

// flags may be null.
inline bool row_has(const std::uint8_t *flags, const Layout &layout, int j, int k,
                    std::uint8_t flag) {
  return flags != nullptr && (flags[row_flags_at(layout, j, k)] & flag) != 0;
}

// Medium::open, but null if no insulator touches a box of whole rows, which is faster to read so.
const double *open_for(const Operator &op, const Box &rows);

inline bool any_of_eight(const std::uint8_t *flags, std::uint8_t flag) {
  std::uint64_t word = 0;
  std::memcpy(&word, flags, sizeof word);
  return (word & 0x0101010101010101U * flag) != 0;
}

// Calls visit(i) for the cells of a row that have a flag, and for some beside them.
template <class Visit>
void for_each_flagged(const std::uint8_t *row, int count, std::uint8_t flag, Visit &&visit) {
  for (int begin = 0; begin < count; begin += 8) {
    if (!any_of_eight(row + begin, flag)) continue;
    for (int i = begin; i < std::min(begin + 8, count); ++i) visit(i);
  }
}

inline bool is_held(const Medium &medium, ptrdiff_t cell) {
  return medium.capacity[cell] == kInfinity && (medium.open == nullptr || medium.open[cell] != 0);
}

// Whether what a held cell passes through one of its faces counts as given to the gas.
bool gives_to_gas(const Patch &patch, const Medium &medium, const Index &cell, int axis, int side);

class CellFlags {
 public:
  void reserve(const Layout &layout) {
    storage_.resize(layout.origin + row_flags_at(layout, -1, layout.cells[2] + 1) +
                    layout.cells[1] + 2);
  }

  // With the medium's halos complete. It needs reserve() first.
  void mark(const Patch &patch, const Medium &medium, bool has_held);

  // Null if no cell has a flag.
  const std::uint8_t *data() const { return flags_; }
  size_t bytes() const { return storage_.capacity(); }

 private:
  std::vector<std::uint8_t> storage_;
  std::uint8_t *flags_ = nullptr;
};

}  // namespace rklc
