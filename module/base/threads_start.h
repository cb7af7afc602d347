// Starts a thread in someone else's process, and tells where the host's own has its stack.
#pragma once

#include <pthread.h>

namespace rklc {

// Runs body(argument) on a new thread, one of crew_size that will work together. The thread takes
// none of the host's signals, and is not confined to the one core that OpenMP may have bound the
// caller to. Returns false if the system refuses.
bool start_thread(pthread_t &thread, void *(*body)(void *), void *argument, int crew_size) noexcept;

// Whether an address is in the frame of one of this function's callers. If the system does not
// say where the stack ends, all higher addresses count.
bool lies_on_stack(const void *address) noexcept;

}  // namespace rklc
