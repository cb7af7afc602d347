// The work arrays of a super-step, each with one value a cell. Their uses come and go, so they are
// lent from a pool: a Slot names the same array on every block, until it goes out of scope.
#pragma once

#include <array>
#include <bit>
#include <utility>

#include "base/error.h"
#include "grid/layout.h"

namespace rklc {

// The most in use at once: the task's first T, the result of the pass before, the step's start,
// two stages, the error, and the first rate or the sum.
constexpr int kPooledArrays = 7;

class Slot {
 public:
  Slot() = default;
  Slot(Slot &&other) noexcept
      : in_use_(std::exchange(other.in_use_, nullptr)), index_(other.index_) {}
  Slot &operator=(Slot other) noexcept {
    std::swap(in_use_, other.in_use_);
    std::swap(index_, other.index_);
    return *this;
  }
  ~Slot() {
    if (in_use_ != nullptr) *in_use_ &= ~(1U << index_);
  }

  explicit operator bool() const { return in_use_ != nullptr; }
  int index() const { return index_; }

 private:
  friend class ArrayPool;
  unsigned *in_use_ = nullptr;
  int index_ = 0;
};

class ArrayPool {
 public:
  // The array holds whatever its last user left.
  Slot take() {
    Slot slot;
    slot.index_ = std::countr_one(in_use_);
    if (slot.index_ >= kPooledArrays) throw Error(RKLC_ERROR_INTERNAL, "no work array is free");
    slot.in_use_ = &in_use_;
    in_use_ |= 1U << slot.index_;
    return slot;
  }

 private:
  unsigned in_use_ = 0;  // a bit for each array
};

// One block's share of the pool.
class CellArrays {
 public:
  void reserve(const Layout &layout) {
    for (int n = 0; n < used(); ++n) layout.reserve(buffers_[n]);
    buffers_.back().reserve_untouched(layout.size, layout.origin);
  }

  // Only a second pass needs the last array, and most runs never take one. So it is allocated with
  // the others, but takes no memory before this call.
  void use_all() {
    if (!std::exchange(uses_all_, true)) buffers_.back().clear();
  }

  double *operator[](const Slot &slot) const { return buffers_[slot.index()].data(); }
  void clear(const Slot &slot) { buffers_[slot.index()].clear(); }
  size_t bytes() const { return used() * buffers_[0].bytes(); }

 private:
  int used() const { return uses_all_ ? kPooledArrays : kPooledArrays - 1; }

  std::array<Buffer, kPooledArrays> buffers_;
  bool uses_all_ = false;
};

}  // namespace rklc
