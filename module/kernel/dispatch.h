// Compiles a source file's kernels once for each instruction set, and calls the best at run time.
// That is Highway's work. Without Highway there is one instruction set, the one in the compiler's
// flags. A source file of kernels has this form:
//
//   #define SIMD_SOURCE "kernel/this_file.cpp"
//   #include "kernel/dispatch.h"    // includes this file again for each instruction set
//   #include "kernel/vector-inl.h"
//
//   SIMD_BEFORE_NAMESPACE();
//   namespace rklc::SIMD_NAMESPACE { void entry(int x) { ... } }
//   SIMD_AFTER_NAMESPACE();
//
//   #if SIMD_ONCE
//   namespace rklc {
//   SIMD_EXPORT(entry);
//   void kernel(int x) { SIMD_DISPATCH(entry)(x); }
//   }
//   #endif
//
// A header whose name ends in -inl.h is read in every pass, so its guard flips with
// SIMD_TARGET_TOGGLE. For the same reason this header has no guard.

#if RKLCOND_HIGHWAY

#ifdef SIMD_SOURCE
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE SIMD_SOURCE
#include <hwy/foreach_target.h>
#endif
#include <hwy/highway.h>

#undef SIMD_TARGET_TOGGLE
#ifdef HWY_TARGET_TOGGLE
#define SIMD_TARGET_TOGGLE
#endif

#define SIMD_NAMESPACE HWY_NAMESPACE
#define SIMD_BEFORE_NAMESPACE() HWY_BEFORE_NAMESPACE()
#define SIMD_AFTER_NAMESPACE() HWY_AFTER_NAMESPACE()
#define SIMD_LAMBDA HWY_ATTR  // follows the parameters of a lambda that uses vectors
#define SIMD_ONCE HWY_ONCE
#define SIMD_EXPORT(function) HWY_EXPORT(function)
#define SIMD_DISPATCH(function) HWY_DYNAMIC_DISPATCH(function)

#else

#define SIMD_NAMESPACE native
#define SIMD_BEFORE_NAMESPACE() static_assert(true)
#define SIMD_AFTER_NAMESPACE() static_assert(true)
#define SIMD_LAMBDA
#define SIMD_ONCE 1
#define SIMD_EXPORT(function) static_assert(true)
#define SIMD_DISPATCH(function) native::function

#endif

#define SIMD_INLINE inline __attribute__((always_inline))
#define SIMD_NOINLINE __attribute__((noinline))
// Precedes a loop over axes or corners. GCC would unroll it too late to keep its structs in
// registers.
#define SIMD_UNROLL _Pragma("GCC unroll 9")
#define SIMD_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SIMD_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
