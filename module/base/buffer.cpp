#include "base/buffer.h"

#include <algorithm>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rklc {
namespace {

constexpr size_t kLine = 64;
constexpr size_t kPage = 4096;
constexpr size_t kHugePage = size_t{2} << 20;

double *round_up(double *pointer, size_t alignment) {
  const auto address = reinterpret_cast<std::uintptr_t>(pointer);
  return pointer + (alignment - address % alignment) % alignment / sizeof(double);
}

// A stage streams through a dozen arrays at once, more than small pages' address cache covers.
void prefer_huge_pages([[maybe_unused]] double *begin, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugePage) madvise(round_up(begin, kPage), bytes - kPage, MADV_HUGEPAGE);
#endif
}

}  // namespace

void Buffer::reserve(size_t count, ptrdiff_t origin) {
  if (count <= count_) return;
  // Large allocations all start at the same place in a page, and their cells would compete for
  // the same cache sets. Buffers that lie side by side in a solver get different shifts.
  const size_t bytes = count * sizeof(double);
  const size_t slot = reinterpret_cast<std::uintptr_t>(this) / sizeof(Buffer);
  const size_t shift = bytes < 16 * kPage ? 0 : slot * 5 * kLine % kPage;
  storage_.reset(new double[count + (kLine + shift) / sizeof(double)]);
  begin_ = round_up(storage_.get(), kLine) + shift / sizeof(double);
  data_ = begin_ + origin;
  count_ = count;
  prefer_huge_pages(begin_, bytes);
  clear();
}

void Buffer::clear() { std::fill_n(begin_, count_, 0.0); }

void Buffer::scale(double factor) {
  for (size_t n = 0; n < count_; ++n) begin_[n] *= factor;
}

}  // namespace rklc
