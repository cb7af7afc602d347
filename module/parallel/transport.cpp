#include "parallel/transport.h"

#include "base/error.h"

namespace rklc {
namespace {

template <class Callback, class... Arguments>
void call_transport(const char *name, Callback callback, Arguments... arguments) {
  if (callback == nullptr) return;
  const CallbackWatch watch;
  const int status = callback(arguments...);
  if (status != 0) throw watch.failure(name, status);
}

}  // namespace

void Transport::set(const rklc_transport *callbacks) {
  if (callbacks != nullptr) {
    const rklc_transport &t = *callbacks;
    if (t.rank < 0 || t.rank >= t.ranks) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "the transport has rank %d of %d ranks; it must be from 0 to ranks - 1", t.rank,
                  t.ranks);
    }
    if (t.start_send == nullptr || t.start_receive == nullptr || t.wait == nullptr ||
        t.reduce == nullptr || t.gather == nullptr) {
      throw Error(RKLC_ERROR_ARGUMENT,
                  "a callback of the transport is NULL; all but release must be given");
    }
  }
  replace(callbacks);
}

void Transport::replace(const rklc_transport *callbacks) noexcept {
  if (calls_.release != nullptr && (callbacks == nullptr || callbacks->context != calls_.context))
    calls_.release(calls_.context);
  calls_ = callbacks != nullptr ? *callbacks : kAlone;
}

void Transport::start_send(int to, std::span<const double> values) const {
  call_transport("start_send", calls_.start_send, calls_.context, to,
                 static_cast<int>(values.size()), values.data());
}

void Transport::start_receive(int from, std::span<double> values) const {
  call_transport("start_receive", calls_.start_receive, calls_.context, from,
                 static_cast<int>(values.size()), values.data());
}

void Transport::wait() const { call_transport("wait", calls_.wait, calls_.context); }

void Transport::reduce(std::span<double> values, size_t maxima) const {
  call_transport("reduce", calls_.reduce, calls_.context, static_cast<int>(maxima),
                 static_cast<int>(values.size()), values.data());
}

void Transport::gather(const int *counts, double *values) const {
  call_transport("gather", calls_.gather, calls_.context, counts, values);
}

}  // namespace rklc
