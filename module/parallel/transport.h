// Carries messages through the callbacks of rklcond_transport.h. Without them there is one
// process, and nothing to carry. A callback that fails throws, on that process alone.
#pragma once

#include <atomic>
#include <new>
#include <span>
#include <utility>

#include "rklcond_transport.h"

namespace rklc {

// The storage that messages are sent from. MPI cannot call a send back, and may read it long after
// a failure. So storage whose sends have not been seen to end is kept until the process does.
template <class Storage>
struct Outbox : Storage {
  Outbox() = default;
  Outbox(const Outbox &) = delete;
  Outbox &operator=(const Outbox &) = delete;
  ~Outbox() {
    struct Kept {
      Storage storage;
      Kept *next;
    };
    static std::atomic<Kept *> all{nullptr};
    if (!sending) return;
    auto *const kept = new (std::nothrow) Kept{std::move(static_cast<Storage &>(*this)), nullptr};
    if (kept != nullptr) kept->next = all.exchange(kept);
  }

  bool sending = false;
};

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
