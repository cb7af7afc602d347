// The mean free path of a cell is kappa T / q, with the kappa and q that a stage would derive.
#define SIMD_SOURCE "kernel/free_paths.cpp"
#include "kernel/dispatch.h"

#include "kernel/derive-inl.h"
#include "kernel/free_paths.h"
#include "kernel/neighbours-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The cells of a row whose paths, in the spare band, are longer than a length. There must be some.
FreePathRow::Class cells_beyond(const Frame &frame, const FreePathScales &scales, Row row,
                                double length) {
  const Operator &op = frame.op;
  const double *const paths = frame.scratch.spare();
  int first = -1, last = 0;
  Vec hottest = zero(), least_on_grid = splat(kInfinity);
  for (int i = 0; i < frame.layout.cells[0]; i += kLanes) {
    const Mask beyond = load(paths + i) > splat(length);
    if (!any(beyond)) continue;
    if (first < 0) first = i + first_lane(beyond);
    last = i + kLanes - 1;
    hottest = Max(hottest, IfThenElseZero(beyond, load(frame.temperature + row.cell + i)));
    Vec on_grid = zero();
    for (int d = 0; d < 3 && op.anisotropy != Anisotropy::none; ++d) {
      const Vec b = splat(2) * load(op.half_b[d] + row.cell + i);
      if (!scales.flat[d]) on_grid = on_grid + b * b;
    }
    least_on_grid =
        IfThenElse(And(beyond, on_grid > zero()), Min(least_on_grid, on_grid), least_on_grid);
  }
  while (!(paths[last] > length)) --last;
  return {first, last, highest(hottest), lowest(least_on_grid)};
}

template <int kDim>
FreePathRow free_paths_of(const Operator &op, const FreePathScales &scales,
                          const double *temperature, int j, int k, double *scratch) {
  const int count = op.layout->cells[0];
  const ptrdiff_t first = op.layout->at(0, j, k);
  const auto thin = [&](int i) SIMD_LOOP_BODY {
    return And(within(count - i), load(op.q_weight + first + i) <= splat(scales.densest));
  };
  FreePathRow found;
  bool has_thin = false;
  for (int i = 0; i < count && !has_thin; i += kLanes) has_thin = any(thin(i));
  if (!has_thin) return found;

  Frame frame{op, *op.layout, temperature, Scratch(op, scratch)};
  frame.scratch.start_tile(j);
  const Row row = Row::at<kDim>(frame, j, k);
  derive_row(frame, row, count - 1, op.q_weight);
  const auto derived = [&](Derived which, int i) SIMD_LOOP_BODY {
    return load(row.derived + which * frame.scratch.spacing() + i);
  };
  Vec longest = zero();
  for (int i = 0; i < count; i += kLanes) {
    Vec kappa = derived(kKappaPar, i);
    if (op.anisotropy == Anisotropy::general) kappa = Max(kappa, derived(kKappaPerp, i));
    const Vec path =
        kappa / derived(kSaturatedFlux, i) * splat(op.flux_scale) * load(temperature + first + i);
    const Vec counted = IfThenElseZero(And(thin(i), path > zero()), path);
    store(counted, frame.scratch.spare() + i);
    longest = Max(longest, counted);
  }
  for (double length = scales.shortest; length < highest(longest) && found.count < kFreePathClasses;
       length *= 4)
    found.classes[found.count++] = cells_beyond(frame, scales, row, length);
  return found;
}

FreePathRow free_paths_entry(const Operator &op, const FreePathScales &scales,
                             const double *temperature, int j, int k, double *scratch) {
  return RKLC_BY_DIMENSION(*op.layout, free_paths_of)(op, scales, temperature, j, k, scratch);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(free_paths_entry);

FreePathRow survey_free_paths(const Operator &op, const FreePathScales &scales,
                              const double *temperature, int j, int k, double *scratch) {
  return SIMD_DISPATCH(free_paths_entry)(op, scales, temperature, j, k, scratch);
}

}  // namespace rklc
#endif
