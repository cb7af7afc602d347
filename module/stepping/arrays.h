// The work arrays of a super-step, each with one value a cell. Their uses come and go, so they are
// lent from a pool: a Slot names the same array on every block, until it goes out of scope.
#pragma once

#include <array>
#include <bit>
#include <utility>

#include "base/error.h"
#include "grid/layout.h"

namespace rklc {

// The most in use at once: the task's first T, the step's start, and what the step needs.
constexpr int kPooledArrays = 6;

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
  int free() const { return kPooledArrays - std::popcount(in_use_); }

 private:
  unsigned in_use_ = 0;  // a bit for each array
};

// One block's share of the pool.
class CellArrays {
 public:
  void reserve(const Layout &layout) {
    for (Buffer &buffer : buffers_) layout.reserve(buffer);
  }

  double *operator[](const Slot &slot) const { return buffers_[slot.index()].data(); }
  void clear(const Slot &slot) { buffers_[slot.index()].clear(); }
  void swap(const Slot &slot, Buffer &of_same_size) {
    std::swap(buffers_[slot.index()], of_same_size);
  }
  size_t bytes() const { return kPooledArrays * buffers_[0].bytes(); }

 private:
  std::array<Buffer, kPooledArrays> buffers_;
};

}  // namespace rklc
