// The vectors of the kernels: a Vec holds kLanes doubles, and a Mask one truth value for each.
// They are Highway's where the build found it, and otherwise those of native_vector.h. A kernel may
// use the functions below, the operators + - * / == != < <= > >=, and these, by Highway's names:
//
//   arithmetic   Min Max Abs Neg Sqrt Round MulAdd MulSub NegMulAdd CopySign CopySignToAbs
//   choice       IfThenElse IfThenElseZero IfThenZeroElse IsNaN IsFinite
//   logic        And Or Xor AndNot Not, on masks or on the bits of vectors
//
// AndNot(a, b) is (not a) and b. What Min and Max make of a NaN depends on the instruction set.
#if defined(RKLC_VECTOR_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_VECTOR_INL
#undef RKLC_VECTOR_INL
#else
#define RKLC_VECTOR_INL
#endif

#include "kernel/dispatch.h"
#include "kernel/kernel.h"

#if !RKLCOND_HIGHWAY
#include "kernel/native_vector.h"
#endif

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

#if RKLCOND_HIGHWAY  // native_vector.h defines the same names

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kMaxLanes>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

inline const char *instruction_set_name() { return hwy::TargetName(HWY_TARGET); }

SIMD_INLINE Vec splat(double x) { return hn::Set(Tag(), x); }
SIMD_INLINE Vec zero() { return hn::Zero(Tag()); }
SIMD_INLINE Vec load(const double *from) { return hn::LoadU(Tag(), from); }
SIMD_INLINE void store(Vec v, double *to) { hn::StoreU(v, Tag(), to); }

// The lanes of a vector that lie inside a row with this many cells to go.
SIMD_INLINE Mask within(int remaining) {
  return hn::FirstN(Tag(), static_cast<size_t>(std::min(remaining, kLanes)));
}

SIMD_INLINE bool any(Mask mask) { return !hn::AllFalse(Tag(), mask); }
// The first lane that is true, or -1.
SIMD_INLINE int first_lane(Mask mask) { return static_cast<int>(hn::FindFirstTrue(Tag(), mask)); }

// Moves each lane of `now` up by one, with the last lane of `before` in front. Highway 1.0 has no
// such function across the halves of a vector.
SIMD_INLINE Vec shift_up(Vec before, Vec now) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const __m512i lanes = _mm512_maskz_alignr_epi64(0xff, _mm512_castpd_si512(now.raw),
                                                  _mm512_castpd_si512(before.raw), 7);
  return {_mm512_castsi512_pd(lanes)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return {_mm256_shuffle_pd(_mm256_permute2f128_pd(before.raw, now.raw, 0x21), now.raw, 5)};
#else
  static constexpr int64_t kFrom[kMaxLanes] = {kLanes - 1, 0, 1, 2, 3, 4, 5, 6};
  const auto from = hn::SetTableIndices(Tag(), kFrom);
  return IfThenElse(within(1), hn::TableLookupLanes(before, from), hn::TableLookupLanes(now, from));
#endif
}

SIMD_INLINE double lowest(Vec v) { return hn::GetLane(hn::MinOfLanes(Tag(), v)); }
SIMD_INLINE double highest(Vec v) { return hn::GetLane(hn::MaxOfLanes(Tag(), v)); }
SIMD_INLINE double total(Vec v) { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }

#endif

static_assert(kLanes <= kMaxLanes);

// The same value, with its origin hidden from the optimiser. That would otherwise take a row's
// address apart, and add it up again in every turn of a long loop.
template <class Value>
SIMD_INLINE Value opaque(Value value) {
  asm("" : "+r"(value));
  return value;
}

SIMD_INLINE void fetch_ahead(const double *address) { __builtin_prefetch(address); }
SIMD_INLINE Vec clamp(Vec v, Vec low, Vec high) { return Min(Max(v, low), high); }
SIMD_INLINE Vec sign_bit() { return splat(-0.0); }

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
