// Reads the roughness of a state, and the range and the error estimate of a super-step.
#define SIMD_SOURCE "kernel/inspect.cpp"
#include "kernel/dispatch.h"

#include "kernel/inspect.h"
#include "kernel/neighbours-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The greatest of many quotients, with a division only where one might be a new record.
class GreatestQuotient {
 public:
  SIMD_INLINE explicit GreatestQuotient(double least) : greatest_(splat(least)) {}

  SIMD_INLINE void include(Mask counted, Vec over, Vec under) {
    const Mask near = And(counted, over > greatest_ * under * splat(1 - 1e-9));
    if (SIMD_UNLIKELY(any(near)))
      greatest_ = splat(highest(Max(greatest_, IfThenElseZero(near, over / under))));
  }
  SIMD_INLINE double value() const { return highest(greatest_); }

 private:
  Vec greatest_;
};

SIMD_INLINE Vec at_least_tiny(Vec x) { return Max(x, splat(std::numeric_limits<double>::min())); }

template <int kDim>
Roughness roughness_of(const Layout &layout, const double *temperature, const double *open,
                       const Range &inner, const Box &slab) {
  const Neighbours<kDim> t(layout, temperature, open);
  const Vec low = splat(inner.low), high = splat(inner.high);
  GreatestQuotient curvature(0), kink(0);
  Vec outlying = zero();
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Mask counted = t.counted(cell, remaining);
    const Mask surrounded = t.surrounded(cell);
    const Vec bend = t.curvature(cell), hottest = at_least_tiny(t.across_faces(cell).high);
    curvature.include(And(counted, surrounded), bend, hottest);
    if (open != nullptr) kink.include(AndNot(surrounded, counted), bend, hottest);
    const Mask outside = Or(t.own(cell) < low, high < t.own(cell));
    outlying = outlying + IfThenElseZero(And(counted, outside), splat(1));
  });
  return {curvature.value(), kink.value(), total(outlying)};
}

template <int kDim>
double ratio_of(const Layout &layout, const double *values, const double *open, const Box &slab) {
  const Neighbours<kDim> cells(layout, values, open);
  GreatestQuotient ratio(1);
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    ratio.include(cells.counted(cell, remaining), cells.across_faces(cell).high,
                  at_least_tiny(cells.own(cell)));
  });
  return ratio.value();
}

// From the slopes, the estimate sets the step's change against those at its two ends; for a
// resolved mode either difference is tau^2 T'' / 2. A stiff mode is only about halved by a
// super-step, so its error is as large as its change, which therefore caps the difference at the
// start. An unstable mode shows in the slope of the last stage.
SIMD_INLINE Vec error_from_slopes(const ErrorEstimate &estimate, ptrdiff_t cell, Vec end,
                                  Vec change) {
  const Vec at_start = MulSub(load(estimate.first_rate + cell), splat(estimate.rate_step), change);
  const Vec at_end =
      MulSub(end - load(estimate.before_end + cell), splat(1 / estimate.last_interval), change);
  return Max(Min(Abs(at_start), Abs(change)), Abs(at_end));
}

// For a resolved mode, a pair's error is half the difference between the changes of its two halves.
// A stiff mode makes most of its change in the first half, and what is left of it is a part of
// either change.
SIMD_INLINE Vec error_of_pair(const ErrorEstimate &estimate, ptrdiff_t cell, Vec change) {
  constexpr double kLeftOfFirst = 0.2, kLeftOfSecond = 0.45;
  const Vec first_change = load(estimate.summed + cell);
  const Vec first = first_change * splat(0.5 / estimate.first_of_pair);
  const Vec second = (change - first_change) * splat(0.5 / (1 - estimate.first_of_pair));
  const Vec stiff = Max(Abs(first) * splat(kLeftOfFirst), Abs(second) * splat(kLeftOfSecond));
  return Min(Abs(second - first) * splat(0.5), stiff);
}

SIMD_INLINE Vec error_from_sum(const ErrorEstimate &estimate, ptrdiff_t cell, Vec start, Vec end) {
  const Vec change = Abs(end - start);
  const Vec summed = Abs(load(estimate.summed + cell));
  const Vec relative = Min(change / at_least_tiny(Min(start, end)), splat(1));
  const Vec stiffness = Min(summed / at_least_tiny(change), splat(1));
  const Vec share = Max(MulAdd(relative, splat(estimate.share_per_change), splat(estimate.share)),
                        stiffness * stiffness * splat(estimate.stiff_share));
  return Max(summed * share, change * splat(estimate.least_of_change));
}

SIMD_INLINE Vec error_of(const ErrorEstimate &estimate, ptrdiff_t cell, Vec start, Vec end) {
  const Vec change = end - start;
  const Vec from_slopes =
      estimate.first_rate == nullptr
          ? zero()
          : splat(estimate.slope_share) * error_from_slopes(estimate, cell, end, change);
  if (estimate.summed == nullptr) return from_slopes;
  const Vec error = estimate.first_of_pair > 0
                        ? error_of_pair(estimate, cell, change)
                        : Max(from_slopes, error_from_sum(estimate, cell, start, end));
  const Vec relative = change / at_least_tiny(Max(start, end));
  return error * MulAdd(relative * relative, splat(estimate.at_front), splat(estimate.safety));
}

template <int kDim>
Findings findings_of(const Layout &layout, const Inspection &inspection, const Box &slab) {
  const Inspection step = inspection;
  const Neighbours<kDim> t(layout, step.end, step.open);
  const Vec low = splat(step.scale.low);
  const Vec per_width = splat(1 / step.scale.width());
  const Vec units = splat(kSumUnits);
  VectorRange temperatures = empty_range();
  GreatestQuotient local_error(0), curvature(0);
  Vec cells = zero(), sum_x = zero(), sum_x_squared = zero(), sum_error_squared = zero();
  Mask not_finite = within(0);
  Mask beyond_ratio = within(0);
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Mask inside = t.counted(cell, remaining);
    const Vec start = load(step.start + cell);
    const Vec end = t.own(cell);
    const Mask finite = Abs(end) < splat(kInfinity);
    const Mask counted = And(finite, inside);
    not_finite = Or(not_finite, AndNot(finite, inside));
    const Mask beyond =
        Or(end < start * splat(step.ratio.low), start * splat(step.ratio.high) < end);
    beyond_ratio = Or(beyond_ratio, And(inside, beyond));
    temperatures.include(counted, end);
    const Vec error = error_of(step.estimate, cell, start, end);
    const Vec hottest = at_least_tiny(t.across_faces(cell).high);
    local_error.include(counted, error, hottest);
    curvature.include(And(counted, t.surrounded(cell)), t.curvature(cell), hottest);
    const Vec x = IfThenElseZero(counted, clamp((end - low) * per_width, zero(), splat(1)));
    const Vec share = error * per_width;
    cells = cells + IfThenElseZero(counted, splat(1));
    sum_x = sum_x + Round(x * units);
    sum_x_squared = sum_x_squared + Round(x * x * units);
    sum_error_squared =
        sum_error_squared + IfThenElseZero(counted, Round(Min(share * share, splat(1)) * units));
  });
  return {temperatures.range(), any(not_finite) ? 1.0 : 0.0, any(beyond_ratio) ? 1.0 : 0.0,
          local_error.value(),  curvature.value(),           total(cells),
          total(sum_x),         total(sum_x_squared),        total(sum_error_squared)};
}

template <int kDim>
double distance_of(const Layout &layout, const double *temperature, const double *other,
                   const double *open, const Box &slab) {
  const Neighbours<kDim> t(layout, temperature, open);
  GreatestQuotient distance(0);
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Vec difference = Abs(t.own(cell) - load(other + cell));
    const Mask differs = And(t.counted(cell, remaining), difference > zero());
    if (any(differs))
      distance.include(differs, difference, at_least_tiny(t.across_faces(cell).high));
  });
  return distance.value();
}

Range range_entry(const Layout &layout, const double *temperature, const double *open,
                  const Box &slab) {
  const Neighbours<1> t(layout, temperature, open);
  VectorRange range = empty_range();
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Mask finite = Abs(t.own(cell)) < splat(kInfinity);
    range.include(t.counted(cell, remaining), IfThenElse(finite, t.own(cell), splat(-kInfinity)));
  });
  return range.range();
}

Roughness roughness_entry(const Layout &layout, const double *temperature, const double *open,
                          const Range &inner, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, roughness_of)(layout, temperature, open, inner, slab);
}

double ratio_entry(const Layout &layout, const double *values, const double *open,
                   const Box &slab) {
  return RKLC_BY_DIMENSION(layout, ratio_of)(layout, values, open, slab);
}

Findings inspect_entry(const Layout &layout, const Inspection &step, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, findings_of)(layout, step, slab);
}

double distance_entry(const Layout &layout, const double *temperature, const double *other,
                      const double *open, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, distance_of)(layout, temperature, other, open, slab);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(roughness_entry);
SIMD_EXPORT(ratio_entry);
SIMD_EXPORT(inspect_entry);
SIMD_EXPORT(distance_entry);
SIMD_EXPORT(range_entry);

Range range_of(const Layout &layout, const double *temperature, const double *open,
               const Box &slab) {
  return SIMD_DISPATCH(range_entry)(layout, temperature, open, slab);
}

Roughness measure_roughness(const Layout &layout, const double *temperature, const double *open,
                            const Range &inner, const Box &slab) {
  return SIMD_DISPATCH(roughness_entry)(layout, temperature, open, inner, slab);
}

double greatest_ratio(const Layout &layout, const double *values, const double *open,
                      const Box &slab) {
  return SIMD_DISPATCH(ratio_entry)(layout, values, open, slab);
}

Findings inspect_step(const Layout &layout, const Inspection &step, const Box &slab) {
  return SIMD_DISPATCH(inspect_entry)(layout, step, slab);
}

double local_distance(const Layout &layout, const double *temperature, const double *other,
                      const double *open, const Box &slab) {
  return SIMD_DISPATCH(distance_entry)(layout, temperature, other, open, slab);
}

}  // namespace rklc
#endif
