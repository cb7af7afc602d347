// A fixed number of values along an axis, for the kernels to load as vectors.
#pragma once

#include <cstdint>
#include <vector>

#include "grid/layout.h"

namespace rklc {

class Table {
 public:
  Table() = default;

  // All values are 1, and so are a vector before them and two after. The entry `aligned` starts a
  // cache line: loads across two lines would cost a stage a few per cent.
  Table(int count, int aligned) : storage_(count + 4 * kMaxLanes, 1.0) {
    const auto position =
        reinterpret_cast<std::uintptr_t>(storage_.data() + aligned) / sizeof(double);
    first_ = kMaxLanes + static_cast<int>((kMaxLanes - position % kMaxLanes) % kMaxLanes);
  }

  const double *data() const { return storage_.data() + first_; }
  double operator[](ptrdiff_t n) const { return data()[n]; }
  double &operator[](ptrdiff_t n) { return storage_[first_ + n]; }

 private:
  std::vector<double> storage_;
  int first_ = 0;
};

}  // namespace rklc
