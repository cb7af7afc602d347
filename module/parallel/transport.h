// Carries messages through the callbacks of rklcond_transport.h. Without them there is one
// process, and nothing to carry. A callback that fails throws, on that process alone.
#pragma once

#include <span>

#include "rklcond_transport.h"

namespace rklc {

class Transport {
 public:
  Transport() = default;
  Transport(const Transport &) = delete;
  Transport &operator=(const Transport &) = delete;
  ~Transport() { replace(nullptr); }

  // Checks the callbacks, and releases the old ones.
  void set(const rklc_transport *callbacks);

  int rank() const { return calls_.rank; }
  int ranks() const { return calls_.ranks; }

  void start_send(int to, std::span<const double> values) const;
  void start_receive(int from, std::span<double> values) const;
  void wait() const;
  void reduce(std::span<double> values, size_t maxima) const;
  void gather(const int *counts, double *values) const;

 private:
  static constexpr rklc_transport kAlone{0,       1,       nullptr, nullptr, nullptr,
                                         nullptr, nullptr, nullptr, nullptr};

  void replace(const rklc_transport *callbacks) noexcept;

  rklc_transport calls_ = kAlone;
};

}  // namespace rklc
