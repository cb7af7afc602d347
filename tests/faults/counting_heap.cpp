#include "counting_heap.h"

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

namespace heap {

long requests = 0, live = 0, first_failure = 0, last_failure = -1;

namespace {

void *try_take(size_t bytes, std::align_val_t alignment = {}) noexcept {
  if (++requests >= first_failure && requests <= last_failure) return nullptr;
  void *block = nullptr;
  const size_t boundary = std::max(static_cast<size_t>(alignment), alignof(std::max_align_t));
  if (posix_memalign(&block, boundary, std::max<size_t>(bytes, 1)) != 0) return nullptr;
  ++live;
  return block;
}

void *take(size_t bytes, std::align_val_t alignment = {}) {
  void *block = try_take(bytes, alignment);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void give_back(void *block) noexcept {
  if (block != nullptr) --live;
  std::free(block);
}

}  // namespace
}  // namespace heap

// Every form is replaced, since a sanitizer's run-time library supplies any that is not.
#define REPLACE(NEW, DELETE)                                                                  \
  void *operator NEW(size_t n) { return heap::take(n); }                                      \
  void *operator NEW(size_t n, std::align_val_t a) { return heap::take(n, a); }               \
  void *operator NEW(size_t n, const std::nothrow_t &) noexcept { return heap::try_take(n); } \
  void *operator NEW(size_t n, std::align_val_t a, const std::nothrow_t &) noexcept {         \
    return heap::try_take(n, a);                                                              \
  }                                                                                           \
  void operator DELETE(void *p) noexcept { heap::give_back(p); }                              \
  void operator DELETE(void *p, size_t) noexcept { heap::give_back(p); }                      \
  void operator DELETE(void *p, std::align_val_t) noexcept { heap::give_back(p); }            \
  void operator DELETE(void *p, size_t, std::align_val_t) noexcept { heap::give_back(p); }

REPLACE(new, delete)
REPLACE(new[], delete[])
