// Reads the rates before a super-step, and its range, error and spots after it.
#define SIMD_SOURCE "kernel/inspect.cpp"
#include "kernel/dispatch.h"

#include "kernel/inspect.h"
#include "kernel/neighbours-inl.h"
#include "kernel/worst-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

class Scales {
 public:
  SIMD_INLINE explicit Scales(const Yardstick &yardstick)
      : low(splat(yardstick.bounds.low)),
        high(splat(yardstick.bounds.high)),
        least(splat(std::max(yardstick.least_scale, std::numeric_limits<double>::min()))),
        width_(splat(std::max(yardstick.bounds.width(), kRoundOff * yardstick.bounds.high))) {}

  SIMD_INLINE Vec of(Vec hottest) const { return Max(Min(Max(hottest, low), width_), least); }

  Vec low, high, least;

 private:
  Vec width_;
};

template <int kDim>
FirstLook look_of(const Layout &layout, const double *temperature, const double *rate,
                  const double *open, const Yardstick &yardstick, double bent, const Box &slab) {
  const Neighbours<kDim> t(layout, temperature, open);
  const Scales scales(yardstick);
  WorstQuotient fastest, urgency;
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Mask counted = t.counted(cell, remaining);
    const Vec own = t.own(cell), change = load(rate + cell);
    const Vec scale = scales.of(t.across_faces(cell).high);
    fastest.include(cell, And(counted, t.bend(cell) > splat(bent) * scale), Abs(change), scale);
    if (urgency.value() == kInfinity) return;
    const Vec above = own - scales.low, below = scales.high - own;
    const Vec room =
        IfThenElse(change < zero(), above, IfThenElse(change > zero(), below, Min(above, below)));
    // A cell that rests at a bound is as urgent as can be.
    urgency.include(cell, counted, IfThenElse(room > zero(), Abs(change), splat(kInfinity)),
                    IfThenElse(room > zero(), room, splat(1)));
  });
  return {fastest.found(layout), urgency.value()};
}

SIMD_INLINE Vec or_minus_infinity(Vec t) {
  return IfThenElse(Abs(t) < splat(kInfinity), t, splat(-kInfinity));
}

// For cells that are colder or hotter than those across their faces, and have moved that way.
template <int kDim>
SIMD_INLINE void find_spots(const Neighbours<kDim> &start, const Neighbours<kDim> &end,
                            ptrdiff_t cell, Mask candidates, Vec least, WorstQuotient &spot) {
  const Vec own = end.own(cell);
  const VectorRange before = start.touching(cell);
  const Vec past = Max(before.low - own, own - before.high);
  if (!any(And(candidates, past > zero()))) return;
  const VectorRange now = end.touching(cell);
  const Mask cold = And(own <= now.low, own < before.low);
  const Mask hot = And(now.high <= own, before.high < own);
  const Vec apart = end.least_difference(cell);
  spot.include(cell, And(And(candidates, Or(cold, hot)), apart < splat(kInfinity)),
               Min(past, apart), Max(IfThenElse(cold, before.low, before.high), least));
}

template <int kDim>
Findings findings_of(const Layout &layout, const Inspection &inspection, const Box &slab) {
  const Inspection step = inspection;
  const Neighbours<kDim> start(layout, step.start, step.open), end(layout, step.end, step.open);
  const Scales scales(step.yardstick);
  VectorRange temperatures = empty_range();
  WorstQuotient bow, relative_bow, spot;
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Mask counted = end.counted(cell, remaining);
    const Vec own = end.own(cell), change = own - start.own(cell);
    const VectorRange near = end.across_faces(cell);
    temperatures.include(counted, or_minus_infinity(own));
    if (step.middle != nullptr) {
      const Vec off_line =
          NegMulAdd(splat(step.middle_time), change, load(step.middle + cell) - start.own(cell));
      const Vec off = NegMulAdd(splat(step.round_off), Abs(near.high), Abs(off_line));
      bow.include(cell, counted, off, splat(1));
      relative_bow.include(cell, counted, off, Max(Max(near.high, scales.low), scales.least));
    }
    const Mask sinks = And(own <= near.low, change < zero());
    const Mask rises = And(near.high <= own, change > zero());
    const Mask candidates = And(counted, Or(sinks, rises));
    if (SIMD_UNLIKELY(any(candidates)))
      find_spots(start, end, cell, candidates, scales.least, spot);
  });
  return {temperatures.range(), bow.found(layout), relative_bow.found(layout), spot.found(layout)};
}

Range range_entry(const Layout &layout, const double *temperature, const double *open,
                  const Box &slab) {
  const Neighbours<1> t(layout, temperature, open);
  VectorRange range = empty_range();
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    range.include(t.counted(cell, remaining), or_minus_infinity(t.own(cell)));
  });
  return range.range();
}

FirstLook look_entry(const Layout &layout, const double *temperature, const double *rate,
                     const double *open, const Yardstick &yardstick, double bent, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, look_of)(layout, temperature, rate, open, yardstick, bent, slab);
}

Findings inspect_entry(const Layout &layout, const Inspection &step, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, findings_of)(layout, step, slab);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(look_entry);
SIMD_EXPORT(inspect_entry);
SIMD_EXPORT(range_entry);

FirstLook look_at_rates(const Layout &layout, const double *temperature, const double *rate,
                        const double *open, const Yardstick &yardstick, double bent,
                        const Box &slab) {
  return SIMD_DISPATCH(look_entry)(layout, temperature, rate, open, yardstick, bent, slab);
}

Findings inspect_step(const Layout &layout, const Inspection &step, const Box &slab) {
  return SIMD_DISPATCH(inspect_entry)(layout, step, slab);
}

Range range_of(const Layout &layout, const double *temperature, const double *open,
               const Box &slab) {
  return SIMD_DISPATCH(range_entry)(layout, temperature, open, slab);
}

}  // namespace rklc
#endif
