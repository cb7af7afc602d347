// Zero-filled, vector-aligned work arrays that are allocated once and then kept.
#pragma once

#include <cstddef>
#include <memory>

namespace rklc {

class Buffer {
 public:
  // Makes room for count doubles, of which origin lie before data(). Growing discards the contents.
  void reserve(size_t count, ptrdiff_t origin = 0);

  void clear();
  void scale(double factor);
  double *data() const { return data_; }
  size_t bytes() const { return count_ * sizeof(double); }

 private:
  std::unique_ptr<double[]> storage_;
  double *begin_ = nullptr;
  double *data_ = nullptr;
  size_t count_ = 0;
};

}  // namespace rklc
