// Small kernels that look at one cell at a time.
#define SIMD_SOURCE "kernel/cellwise.cpp"
#include "kernel/dispatch.h"

#include "kernel/cellwise.h"
#include "kernel/neighbours-inl.h"
#include "kernel/power-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

int lanes_entry() { return kLanes; }
const char *name_entry() { return instruction_set_name(); }

template <class Power>
void powers_of(const double *temperature, const Range &valid, const PowerLaw &law, size_t count,
               double *powers) {
  Power power(law);
  for (size_t i = 0; i < count; i += kLanes) {
    const Vec t = clamp(load(temperature + i), splat(valid.low), splat(valid.high));
    store(power.of(t, Sqrt(t)).times(splat(1)), powers + i);
  }
}

void power_entry(const double *temperature, const Range &valid, double exponent, size_t count,
                 double *power) {
  const PowerLaw law(exponent, valid.low);
  (exponent == 0     ? powers_of<NoPower>
   : law.halves != 0 ? powers_of<HalfIntegerPower>
                     : powers_of<AnyPower>)(temperature, valid, law, count, power);
}

void add_scaled_entry(const Layout &layout, const ScaledSum &given, const Box &slab) {
  const ScaledSum sum = given;  // which no store can change
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int /*remaining*/) SIMD_LOOP_BODY {
    const Vec x =
        sum.from == nullptr ? load(sum.x + cell) : load(sum.x + cell) - load(sum.from + cell);
    const Vec change = splat(sum.weight) * x;
    store(sum.base == nullptr ? change : load(sum.base + cell) + change, sum.out + cell);
  });
}

void clamp_entry(const Layout &layout, const Range &range, const Box &slab, double *temperature) {
  const Vec low = splat(range.low), high = splat(range.high);
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int /*remaining*/) SIMD_LOOP_BODY {
    store(clamp(load(temperature + cell), low, high), temperature + cell);
  });
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(lanes_entry);
SIMD_EXPORT(name_entry);
SIMD_EXPORT(power_entry);
SIMD_EXPORT(add_scaled_entry);
SIMD_EXPORT(clamp_entry);

int vector_lanes() { return SIMD_DISPATCH(lanes_entry)(); }
const char *instruction_set() { return SIMD_DISPATCH(name_entry)(); }

void raise_to_power(const double *temperature, const Range &valid, double exponent, size_t count,
                    double *power) {
  SIMD_DISPATCH(power_entry)(temperature, valid, exponent, count, power);
}

void add_scaled(const Layout &layout, const ScaledSum &sum, const Box &slab) {
  SIMD_DISPATCH(add_scaled_entry)(layout, sum, slab);
}

void clamp_to(const Layout &layout, const Range &range, const Box &slab, double *temperature) {
  SIMD_DISPATCH(clamp_entry)(layout, range, slab, temperature);
}

}  // namespace rklc
#endif
