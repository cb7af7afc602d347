// The vector type of the kernels. Highway compiles each -inl file once for each instruction set.
#if defined(RKLC_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RKLC_VECTOR_INL
#undef RKLC_VECTOR_INL
#else
#define RKLC_VECTOR_INL
#endif

#include <hwy/highway.h>

#include "kernel/kernel.h"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kMaxLanes>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec splat(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Vec zero() { return hn::Zero(Tag()); }
HWY_INLINE Vec load(const double *from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vec v, double *to) { hn::StoreU(v, Tag(), to); }

HWY_INLINE void fetch_ahead(const double *address) { __builtin_prefetch(address); }
HWY_INLINE Vec clamp(Vec v, Vec low, Vec high) { return Min(Max(v, low), high); }

// The lanes of a vector that lie inside a row with this many cells to go.
HWY_INLINE Mask within(int remaining) {
  return hn::FirstN(Tag(), static_cast<size_t>(std::min(remaining, kLanes)));
}

HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }
HWY_INLINE double lowest(Vec v) { return hn::GetLane(hn::MinOfLanes(Tag(), v)); }
HWY_INLINE double highest(Vec v) { return hn::GetLane(hn::MaxOfLanes(Tag(), v)); }
HWY_INLINE double total(Vec v) { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
