// Compares each cell with the range of T that it started among.
#define SIMD_SOURCE "kernel/spots.cpp"
#include "kernel/dispatch.h"

#include <utility>

#include "kernel/neighbours-inl.h"
#include "kernel/spots.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

template <int kDim>
class StartingRanges {
 public:
  SIMD_INLINE StartingRanges(const Layout &layout, const StepStates &step)
      : start(layout, step.start, step.open),
        end(layout, step.end, step.open),
        bounds_{splat(step.bounds.low), splat(step.bounds.high)} {}

  SIMD_INLINE Vec bounded(Vec t) const { return clamp(t, bounds_.low, bounds_.high); }

  SIMD_INLINE VectorRange at(ptrdiff_t cell) const {
    const VectorRange range = start.touching(cell);
    const Mask smooth =
        Max(start.curvature(cell), end.curvature(cell)) < splat(kSmoothCurvature) * start.own(cell);
    const Vec allowance = IfThenElseZero(smooth, splat(kSmoothAllowance));
    return {NegMulAdd(range.low, allowance, range.low), MulAdd(range.high, allowance, range.high)};
  }

  // A cell that a boundary's flux drives has had its end put in the start's halo.
  SIMD_INLINE Mask is_driven(ptrdiff_t cell) const {
    Mask found = within(0);
    for (int n = 0; n < 2 * kDim; ++n)
      found = Or(found, start.along(n / 2, 2 * (n % 2) - 1, cell) == end.own(cell));
    return found;
  }

  Neighbours<kDim> start, end;

 private:
  VectorRange bounds_;
};

template <int kDim>
Spots spots_of(const Layout &layout, const StepStates &step, const Box &slab) {
  const StartingRanges<kDim> ranges(layout, step);
  Vec coldest = zero(), hottest = zero(), overrun = zero();
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    const Vec own = ranges.end.own(cell);
    const Vec t = ranges.bounded(own);
    const Vec start = ranges.start.own(cell);
    const VectorRange near = ranges.end.across_faces(cell);
    const Mask counted = ranges.end.counted(cell, remaining);
    const Mask sinks = And(own <= near.low, t < start);
    const Mask rises = And(near.high <= own, start < t);
    if (SIMD_LIKELY(!any(And(counted, Or(sinks, rises))))) return;
    const VectorRange now = ranges.end.touching(cell);
    const Mask extreme = And(counted, Or(And(sinks, own <= now.low), And(rises, now.high <= own)));
    if (!any(extreme)) return;
    const VectorRange before = ranges.at(cell);
    coldest =
        Max(coldest, IfThenElseZero(And(counted, own <= now.low), (before.low - t) / before.low));
    hottest = Max(hottest,
                  IfThenElseZero(And(counted, now.high <= own), (t - before.high) / before.high));
    const Mask passes = AndNot(ranges.is_driven(cell), extreme);
    const Vec beyond = ranges.end.least_difference(cell);
    overrun = Max(overrun, IfThenElseZero(And(passes, beyond < splat(kInfinity)),
                                          Min(beyond, Abs(t - start)) / ranges.bounded(near.high)));
  });
  return {highest(coldest), highest(hottest), highest(overrun)};
}

template <int kDim>
void clamp_of(const Layout &layout, const StepStates &step, bool cold, bool hot, const Box &slab,
              double *limited) {
  const StartingRanges<kDim> ranges(layout, step);
  for_each_vector(layout, slab, [&](ptrdiff_t cell, int remaining) SIMD_LOOP_BODY {
    Vec t = ranges.bounded(ranges.end.own(cell));
    const Vec start = ranges.start.own(cell);
    const Mask counted = ranges.end.counted(cell, remaining);
    if ((cold && any(And(counted, t < start))) || (hot && any(And(counted, start < t)))) {
      const VectorRange before = ranges.at(cell);
      if (cold) t = Max(t, before.low);
      if (hot) t = Min(t, before.high);
    }
    store(IfThenElse(counted, t, ranges.end.own(cell)), limited + cell);
  });
}

template <int kDim>
bool drain_of(const Layout &layout, const StepStates &step, bool cold, double *limited, RunSet &due,
              RunSet &spare) {
  const StartingRanges<kDim> ranges(layout, step);
  const Neighbours<kDim> levels(layout, limited, step.open);
  bool any_moved = false;
  for (bool moved = true; std::exchange(moved, false); std::swap(due, spare)) {
    for (Index run; due.take_last(run);) {
      const int run_end = std::min(run[0] + kMaxLanes, layout.cells[0]);
      for (int i = run[0]; i < run_end; i += kLanes) {
        const ptrdiff_t cell = layout.at(i, run[1], run[2]);
        const Vec end = ranges.bounded(ranges.end.own(cell));
        const Vec own = levels.own(cell);
        const Mask strays = And(levels.counted(cell, run_end - i), cold ? end < own : own < end);
        if (!any(strays)) continue;
        const VectorRange near = levels.touching(cell);
        const Vec level = cold ? Max(near.low, end) : Min(near.high, end);
        if (!any(And(strays, level != own))) continue;
        store(IfThenElse(strays, level, own), limited + cell);
        spare.add(layout.interior().overlap(
            {{i - 1, run[1] - 1, run[2] - 1}, {i + kLanes + 1, run[1] + 2, run[2] + 2}}));
        moved = any_moved = true;
      }
    }
  }
  return any_moved;
}

bool drain_entry(const Layout &layout, const StepStates &step, bool cold, double *limited,
                 RunSet &due, RunSet &spare) {
  return RKLC_BY_DIMENSION(layout, drain_of)(layout, step, cold, limited, due, spare);
}

Spots spots_entry(const Layout &layout, const StepStates &step, const Box &slab) {
  return RKLC_BY_DIMENSION(layout, spots_of)(layout, step, slab);
}

void starting_range_entry(const Layout &layout, const StepStates &step, bool cold, bool hot,
                          const Box &slab, double *limited) {
  RKLC_BY_DIMENSION(layout, clamp_of)(layout, step, cold, hot, slab, limited);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(spots_entry);
SIMD_EXPORT(starting_range_entry);
SIMD_EXPORT(drain_entry);

bool drain_spots(const Layout &layout, const StepStates &step, bool cold, double *limited,
                 RunSet &due, RunSet &spare) {
  return SIMD_DISPATCH(drain_entry)(layout, step, cold, limited, due, spare);
}

Spots find_spots(const Layout &layout, const StepStates &step, const Box &slab) {
  return SIMD_DISPATCH(spots_entry)(layout, step, slab);
}

void clamp_to_starting_ranges(const Layout &layout, const StepStates &step, bool cold, bool hot,
                              const Box &slab, double *limited) {
  SIMD_DISPATCH(starting_range_entry)(layout, step, cold, hot, slab, limited);
}

}  // namespace rklc
#endif
