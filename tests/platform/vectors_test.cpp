// Each operation of the vector header against the C library, lane by lane.
#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "module/instruction_sets.h"

#define SIMD_SOURCE "platform/vectors_test.cpp"
#include "kernel/dispatch.h"
#include "kernel/vector-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

SIMD_INLINE Vec truth(Mask mask) { return IfThenElseZero(mask, splat(1)); }

// Compares an expression of the vectors a and b with one of the doubles x and y.
#define EXPECT_LANES(of_vectors, of_doubles) \
  store(of_vectors, found);                  \
  expect_lanes(                              \
      #of_vectors, xs, ys, found,            \
      []([[maybe_unused]] double x, [[maybe_unused]] double y) -> double { return of_doubles; })

void expect_lanes(const char *what, const double *xs, const double *ys, const double *found,
                  double (*expected)(double, double)) {
  for (int i = 0; i < kLanes; ++i)
    EXPECT_EQ(found[i], expected(xs[i], ys[i])) << what << " of " << xs[i] << " and " << ys[i];
}

void check_pair(const double *xs, const double *ys) {
  const Vec a = load(xs), b = load(ys);
  double found[kLanes];
  EXPECT_LANES((a + b) * a - a / b, (x + y) * x - x / y);
  EXPECT_LANES(Min(a, b), std::min(x, y));
  EXPECT_LANES(Max(a, Neg(b)), std::max(x, -y));
  EXPECT_LANES(Sqrt(Abs(a)), std::sqrt(std::abs(x)));
  EXPECT_LANES(Round(a), std::nearbyint(x));
  EXPECT_LANES(MulAdd(a, splat(2), b), 2 * x + y);
  EXPECT_LANES(MulSub(a, splat(2), b), 2 * x - y);
  EXPECT_LANES(NegMulAdd(a, splat(2), b), y - 2 * x);
  EXPECT_LANES(CopySign(a, b), std::copysign(x, y));
  EXPECT_LANES(Xor(a, And(b, sign_bit())), std::signbit(y) ? -x : x);
  EXPECT_LANES(Or(AndNot(sign_bit(), a), sign_bit()), -std::abs(x));
  EXPECT_LANES(IfThenElse(a < b, a, splat(7)), x < y ? x : 7);
  EXPECT_LANES(IfThenZeroElse(a >= b, b), x >= y ? 0 : y);
  EXPECT_LANES(truth(AndNot(a == b, a <= b)), x < y);
  EXPECT_LANES(truth(Or(a > b, Not(a != b))), x >= y);
  EXPECT_LANES(truth(Xor(a > zero(), b > zero())), (x > 0) != (y > 0));
  EXPECT_LANES(truth(IsNaN(Sqrt(a))), x < 0);
  EXPECT_LANES(truth(IsFinite(a * a)), std::abs(x) < 1e150);
  store(shift_up(b, a), found);
  for (int i = 0; i < kLanes; ++i) EXPECT_EQ(found[i], i == 0 ? ys[kLanes - 1] : xs[i - 1]);
  EXPECT_EQ(lowest(a), *std::min_element(xs, xs + kLanes));
  EXPECT_EQ(highest(a), *std::max_element(xs, xs + kLanes));
}

void check_operations() {
  constexpr double kValues[] = {0.5,  -1.5, 2.5,     -2.5, 0.49999999999999994, 1e300, 0x1p52 + 1,
                                -0.3, 3,    -1e-100, 17.75};
  std::vector<double> values;
  for (int copy = 0; copy < 2; ++copy) values.insert(values.end(), kValues, std::end(kValues));
  for (size_t x = 0; x < std::size(kValues); ++x) {
    for (size_t y = 0; y < std::size(kValues); ++y) {
      check_pair(&values[x], &values[y]);
    }
  }
  for (int n = 0; n <= kLanes + 1; ++n) {
    EXPECT_EQ(total(truth(within(n))), std::min(n, kLanes));
    EXPECT_EQ(any(within(n)), n > 0);
    EXPECT_EQ(first_lane(Not(within(n))), n < kLanes ? n : -1);
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(check_operations);

TEST(Vectors, AgreeWithTheCLibraryOnEveryInstructionSet) {
  for (const int64_t target : support::instruction_sets()) {
    SCOPED_TRACE(support::instruction_set_name(target));
    support::use_instruction_set(target);
    SIMD_DISPATCH(check_operations)();
  }
  support::use_instruction_set(0);
}

}  // namespace rklc
#endif
