// The vectors of a build without Highway, on the vector extensions of GCC and Clang. They are as
// wide as the compiler's flags allow. vector-inl.h says what each function does.
#pragma once

#include <cmath>
#include <cstdint>

#include "kernel/dispatch.h"

#if defined(__SSE2__) && defined(__clang__)
#include <immintrin.h>
#elif defined(__SSE2__)  // GCC 12 warns of its own placeholders for unused operands
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

// The extensions have no square root, fused multiply-add, minimum or rounding, so those take the
// processor's own instruction where we know its name. The instruction sets have Highway's names.
#if defined(__AVX512F__)
#define NATIVE_LANES 8
#define NATIVE_NAME "AVX3"
#define NATIVE_X86(operation) _mm512_##operation##_pd
#elif defined(__AVX2__)
#define NATIVE_LANES 4
#define NATIVE_NAME "AVX2"
#define NATIVE_X86(operation) _mm256_##operation##_pd
#elif defined(__AVX__)
#define NATIVE_LANES 4
#define NATIVE_NAME "AVX"
#define NATIVE_X86(operation) _mm256_##operation##_pd
#elif defined(__SSE2__)
#define NATIVE_LANES 2
#define NATIVE_NAME "SSE2"
#define NATIVE_X86(operation) _mm_##operation##_pd
#elif defined(__aarch64__)
#define NATIVE_LANES 2
#define NATIVE_NAME "NEON"
#else
#define NATIVE_LANES 2
#define NATIVE_NAME "EMU128"
#endif

namespace rklc::native {

constexpr int kLanes = NATIVE_LANES;
inline const char *instruction_set_name() { return NATIVE_NAME; }

using Doubles = double __attribute__((vector_size(kLanes * sizeof(double))));
using Bits = uint64_t __attribute__((vector_size(sizeof(Doubles))));

struct Vec {
  Doubles raw;
};
struct Mask {
  decltype(Doubles{} < Doubles{}) raw;  // all ones where true
};

SIMD_INLINE Bits bits(Vec v) { return reinterpret_cast<Bits>(v.raw); }
SIMD_INLINE Vec from_bits(Bits b) { return {reinterpret_cast<Doubles>(b)}; }

SIMD_INLINE Vec zero() { return {Doubles{}}; }
SIMD_INLINE Vec splat(double x) { return {x - Doubles{}}; }  // a sum would lose the sign of -0

// As doubles, not bytes, so that the compiler knows that a store changes no pointer or count.
typedef double Unaligned  // NOLINT(modernize-use-using): Clang ignores an alias's alignment
    __attribute__((vector_size(sizeof(Doubles)), aligned(alignof(double))));
SIMD_INLINE Vec load(const double *from) { return {*reinterpret_cast<const Unaligned *>(from)}; }
SIMD_INLINE void store(Vec v, double *to) { *reinterpret_cast<Unaligned *>(to) = v.raw; }

SIMD_INLINE Vec operator+(Vec a, Vec b) { return {a.raw + b.raw}; }
SIMD_INLINE Vec operator-(Vec a, Vec b) { return {a.raw - b.raw}; }
SIMD_INLINE Vec operator*(Vec a, Vec b) { return {a.raw * b.raw}; }
SIMD_INLINE Vec operator/(Vec a, Vec b) { return {a.raw / b.raw}; }

SIMD_INLINE Mask operator==(Vec a, Vec b) { return {a.raw == b.raw}; }
SIMD_INLINE Mask operator!=(Vec a, Vec b) { return {a.raw != b.raw}; }
SIMD_INLINE Mask operator<(Vec a, Vec b) { return {a.raw < b.raw}; }
SIMD_INLINE Mask operator<=(Vec a, Vec b) { return {a.raw <= b.raw}; }
SIMD_INLINE Mask operator>(Vec a, Vec b) { return {a.raw > b.raw}; }
SIMD_INLINE Mask operator>=(Vec a, Vec b) { return {a.raw >= b.raw}; }

SIMD_INLINE Mask And(Mask a, Mask b) { return {a.raw & b.raw}; }
SIMD_INLINE Mask Or(Mask a, Mask b) { return {a.raw | b.raw}; }
SIMD_INLINE Mask Xor(Mask a, Mask b) { return {a.raw ^ b.raw}; }
SIMD_INLINE Mask Not(Mask a) { return {~a.raw}; }
SIMD_INLINE Mask AndNot(Mask a, Mask b) { return {~a.raw & b.raw}; }

SIMD_INLINE Vec And(Vec a, Vec b) { return from_bits(bits(a) & bits(b)); }
SIMD_INLINE Vec Or(Vec a, Vec b) { return from_bits(bits(a) | bits(b)); }
SIMD_INLINE Vec Xor(Vec a, Vec b) { return from_bits(bits(a) ^ bits(b)); }
SIMD_INLINE Vec Not(Vec a) { return from_bits(~bits(a)); }
SIMD_INLINE Vec AndNot(Vec a, Vec b) { return from_bits(~bits(a) & bits(b)); }

SIMD_INLINE Vec IfThenElse(Mask mask, Vec yes, Vec no) {
#if defined(__SSE2__) && !defined(__SSE4_2__)  // GCC would compare the mask with 0, lane by lane
  const Vec chosen = from_bits(reinterpret_cast<Bits>(mask.raw));
  return Or(And(chosen, yes), AndNot(chosen, no));
#else
  return {mask.raw ? yes.raw : no.raw};
#endif
}
SIMD_INLINE Vec IfThenElseZero(Mask mask, Vec yes) { return IfThenElse(mask, yes, zero()); }
SIMD_INLINE Vec IfThenZeroElse(Mask mask, Vec no) { return IfThenElse(mask, zero(), no); }

SIMD_INLINE Vec Neg(Vec v) { return {-v.raw}; }
SIMD_INLINE Vec Abs(Vec v) { return AndNot(splat(-0.0), v); }
SIMD_INLINE Vec CopySignToAbs(Vec size, Vec sign) { return Or(size, And(splat(-0.0), sign)); }
SIMD_INLINE Vec CopySign(Vec size, Vec sign) { return CopySignToAbs(Abs(size), sign); }
SIMD_INLINE Mask IsNaN(Vec v) { return v != v; }  // NOLINT(misc-redundant-expression)
SIMD_INLINE Mask IsFinite(Vec v) { return Abs(v) < splat(HUGE_VAL); }

#if defined(NATIVE_X86)
SIMD_INLINE Vec Min(Vec a, Vec b) { return {NATIVE_X86(min)(a.raw, b.raw)}; }
SIMD_INLINE Vec Max(Vec a, Vec b) { return {NATIVE_X86(max)(a.raw, b.raw)}; }
SIMD_INLINE Vec Sqrt(Vec v) { return {NATIVE_X86(sqrt)(v.raw)}; }
#elif defined(__aarch64__)
SIMD_INLINE Vec Min(Vec a, Vec b) { return {vminnmq_f64(a.raw, b.raw)}; }
SIMD_INLINE Vec Max(Vec a, Vec b) { return {vmaxnmq_f64(a.raw, b.raw)}; }
SIMD_INLINE Vec Sqrt(Vec v) { return {vsqrtq_f64(v.raw)}; }
#else
SIMD_INLINE Vec Min(Vec a, Vec b) { return IfThenElse(a < b, a, b); }
SIMD_INLINE Vec Max(Vec a, Vec b) { return IfThenElse(a > b, a, b); }
SIMD_INLINE Vec Sqrt(Vec v) { return {Doubles{std::sqrt(v.raw[0]), std::sqrt(v.raw[1])}}; }
#endif

SIMD_INLINE Vec MulAdd(Vec a, Vec b, Vec c) {
#if defined(NATIVE_X86) && (defined(__FMA__) || defined(__AVX512F__))
  return {NATIVE_X86(fmadd)(a.raw, b.raw, c.raw)};
#elif defined(__aarch64__)
  return {vfmaq_f64(c.raw, a.raw, b.raw)};
#else
  return a * b + c;
#endif
}
SIMD_INLINE Vec MulSub(Vec a, Vec b, Vec c) { return MulAdd(a, b, Neg(c)); }
SIMD_INLINE Vec NegMulAdd(Vec a, Vec b, Vec c) { return MulAdd(Neg(a), b, c); }

// To the nearest whole number, and to the even one from half way.
SIMD_INLINE Vec Round(Vec v) {
#if defined(__AVX512F__)
  return {_mm512_roundscale_pd(v.raw, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)};
#elif defined(__SSE4_1__)
  return {NATIVE_X86(round)(v.raw, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)};
#elif defined(__aarch64__)
  return {vrndnq_f64(v.raw)};
#else
  const Vec whole = splat(0x1p52);  // from here up, a double has no fraction
  return IfThenElse(Abs(v) < whole, CopySignToAbs((Abs(v) + whole) - whole, v), v);
#endif
}

SIMD_INLINE Mask within(int remaining) {
  static constexpr double kLane[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(kLane) < splat(remaining);
}

SIMD_INLINE Vec shift_up(Vec before, Vec now) {
#if defined(__clang__)  // which finds the shuffle in this loop
  Doubles shifted{before.raw[kLanes - 1]};
  for (int i = 1; i < kLanes; ++i) shifted[i] = now.raw[i - 1];
  return {shifted};
#else
  // Static, or GCC writes the table anew in each turn of a loop and waits to read it back.
  static constexpr uint64_t kFrom[] = {2 * kLanes - 1, 0, 1, 2, 3, 4, 5, 6};
  Bits from;
  __builtin_memcpy(&from, kFrom, sizeof from);
  return {__builtin_shuffle(now.raw, before.raw, from)};
#endif
}

// Lane i is bit i.
SIMD_INLINE unsigned lane_bits(Mask mask) {
#if defined(__AVX512F__)
  const auto lanes = reinterpret_cast<__m512i>(mask.raw);
  return _mm512_test_epi64_mask(lanes, lanes);
#elif defined(NATIVE_X86)
  return NATIVE_X86(movemask)(reinterpret_cast<Doubles>(mask.raw));
#else
  return (mask.raw[0] & 1) | (mask.raw[1] & 2);
#endif
}
SIMD_INLINE bool any(Mask mask) { return lane_bits(mask) != 0; }
SIMD_INLINE int first_lane(Mask mask) { return any(mask) ? __builtin_ctz(lane_bits(mask)) : -1; }

// Combines the lanes by halves.
template <class Combine>
SIMD_INLINE double across_lanes(Vec v, Combine combine) {
  double lanes[kLanes];
  store(v, lanes);
  for (int half = kLanes / 2; half > 0; half /= 2) {
    for (int i = 0; i < half; ++i) lanes[i] = combine(lanes[i], lanes[i + half]);
  }
  return lanes[0];
}
SIMD_INLINE double lowest(Vec v) {
  return across_lanes(v, [](double a, double b) { return a < b ? a : b; });
}
SIMD_INLINE double highest(Vec v) {
  return across_lanes(v, [](double a, double b) { return a > b ? a : b; });
}
SIMD_INLINE double total(Vec v) {
  return across_lanes(v, [](double a, double b) { return a + b; });
}

}  // namespace rklc::native
