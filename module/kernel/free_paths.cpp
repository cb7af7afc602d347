// Sorts the cells by kappa / q_weight, with the kappa that a stage would derive.
#define SIMD_SOURCE "kernel/free_paths.cpp"
#include "kernel/dispatch.h"

#include <cstring>

#include "kernel/derive-inl.h"
#include "kernel/free_paths.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The product of a cell's sides is one factor for each axis. This is one over that factor.
SIMD_INLINE double per_sides(const Metric &metric, const FreePathScales &scales, int axis, int i) {
  double product = scales.flat[axis] ? 1 : metric.cells[axis].per_width[i];
  for (int d = axis + 1; d < 3; ++d) {
    if (!scales.flat[d]) product *= metric.gradient[d][axis].centre[i];
  }
  return product;
}

template <int kDim>
FreePaths free_paths_of(const Operator &op, const FreePathScales &scales, const double *temperature,
                        const Box &slab, double *scratch) {
  const Layout &layout = *op.layout;
  Frame frame{op, layout, temperature, Scratch(layout, scratch)};
  const Derivation<kDim> derive(op, false);
  const Neighbours<1> weight(layout, op.q_weight, op.open);
  const int count = layout.cells[0];
  double *const volumes = frame.scratch.spare();
  for (int i = 0; i < count; ++i)
    volumes[i] = scales.per_volume / per_sides(*op.metric, scales, 0, i);
  FreePaths found;
  slab.for_each_row([&](int j, int k) SIMD_LAMBDA {
    frame.scratch.start_tile(j);
    derive.of_row(frame, j, k);
    const ptrdiff_t first = layout.at(0, j, k);
    const double *const par = frame.scratch.derived<kDim>(kKappaPar, j, k);
    const double *const perp =
        op.anisotropy == Anisotropy::general ? frame.scratch.derived<kDim>(kKappaPerp, j, k) : par;
    const double of_row =
        1 / (per_sides(*op.metric, scales, 1, j) * per_sides(*op.metric, scales, 2, k));
    for (int i = 0; i < count; i += kLanes) {
      Vec kappa = splat(2) * Max(load(par + i), load(perp + i));
      if (op.kappa_factor != nullptr) kappa = kappa * load(op.kappa_factor + first + i);
      const Vec least = splat(scales.shortest) * weight.own(first + i);
      const Mask counted = And(weight.counted(first + i, count - i), kappa > least);
      if (!any(counted)) continue;
      double paths[kLanes], units[kLanes];
      store(IfThenElse(counted, kappa / least, splat(1)), paths);
      store(IfThenElseZero(counted, Max(Round(load(volumes + i) * splat(of_row)), splat(1))),
            units);
      for (int lane = 0; lane < kLanes; ++lane) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &paths[lane], sizeof bits);
        const int exponent = static_cast<int>(bits >> 52) - 1023;
        found.volumes[std::min(exponent, FreePaths::kClasses - 1)] += units[lane];
      }
    }
  });
  return found;
}

FreePaths free_paths_entry(const Operator &op, const FreePathScales &scales,
                           const double *temperature, const Box &slab, double *scratch) {
  return RKLC_BY_DIMENSION(*op.layout, free_paths_of)(op, scales, temperature, slab, scratch);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(free_paths_entry);

FreePaths survey_free_paths(const Operator &op, const FreePathScales &scales,
                            const double *temperature, const Box &slab, double *scratch) {
  return SIMD_DISPATCH(free_paths_entry)(op, scales, temperature, slab, scratch);
}

}  // namespace rklc
#endif
