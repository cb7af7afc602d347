// One stage of a super-step, as a sweep: fluxes, their divergence and the recursion in one pass.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/stage.cpp"
#include <hwy/foreach_target.h>

#include "kernel/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

template <class Stencil>
class StageJob {
 public:
  HWY_INLINE StageJob(const Operator &op, const Stage &stage, double * /*scratch*/)
      : stage_(stage),
        layout_(*op.layout),
        density_(op.density),
        ceiling_(op.ceiling),
        saturate_(op.q_coefficient != 0),
        capped_(op.ceiling != 0) {}

  const double *temperature() const { return stage_.last; }
  void result() const {}

  template <int kAxis>
  HWY_INLINE Vec on_face(const Sample &s) const {
    const Classical classical(s);
    const Vec flux = classical.component(s, kAxis);
    if (!saturate_) return flux;
    return flux * throttle(s, classical, with_sign_of(flux, s.q_fall[kAxis]));
  }

  // One factor saturates all components, so that the flux stays along the field.
  HWY_INLINE void at_vertex(const Sample &s, Vec (&out)[4]) const {
    const Classical classical(s);
    Vec factor = splat(1);
    if (saturate_) {
      // The fall of q in the direction of the flux.
      Vec excess = dot<kDim>(s.b, s.q_fall);
      if constexpr (Stencil::kGeneral) {
        excess =
            MulAdd(classical.aligned, excess, classical.isotropic * dot<kDim>(s.fall, s.q_fall)) /
            Max(classical.magnitude, splat(std::numeric_limits<double>::min()));
      } else {
        excess = with_sign_of(classical.aligned, excess);
      }
      factor = throttle(s, classical, clamp(excess, Neg(s.q_mean), s.q_mean));
    }
    for (int d = 0; d < kDim; ++d) out[d] = (classical.aligned * factor) * s.b[d];
    out[kDim] = classical.isotropic * factor;
  }

  static HWY_INLINE Vec isotropic(Vec kappa, Vec fall, Vec per_length) {
    return kappa * (fall * per_length);
  }
  static HWY_INLINE Vec add(Vec a, Vec b) { return a + b; }
  static HWY_INLINE Vec add_scaled(Vec a, Vec scale, Vec b) { return MulAdd(a, scale, b); }
  static HWY_INLINE Vec net(Vec low, Vec high) { return low - high; }

  HWY_INLINE void prefetch(ptrdiff_t cell) const {
    fetch_ahead(stage_.start + cell);
    fetch_ahead(stage_.first_rate + cell);
    fetch_ahead(stage_.next + cell);
  }

  HWY_INLINE void finish_cells(ptrdiff_t cell, ptrdiff_t /*i*/, Vec inflow) const {
    const Vec rate = inflow / load(density_ + cell);
    const Vec start = load(stage_.start + cell);
    Vec change = zero();
    if (stage_.first) {
      store(rate, stage_.first_rate + cell);
    } else {
      change = splat(stage_.first_rate_step) * load(stage_.first_rate + cell);
      change = MulAdd(splat(stage_.nu), load(stage_.earlier + cell) - start, change);
      change = MulAdd(splat(stage_.mu), load(stage_.last + cell) - start, change);
    }
    store(start + MulAdd(splat(stage_.rate_step), rate, change), stage_.next + cell);
  }

  void finish_row(int /*j*/, int /*k*/) const {}

  HWY_INLINE void finish_faces(int axis, int j, int k, const double *flux) const {
    if (stage_.record == Record::none) return;
    double *const totals = stage_.totals[axis] + layout_.at(0, j, k);
    const int cells = layout_.cells[0];
    const int index = axis == 1 ? j : k;
    if (stage_.record == Record::boundary && axis == 0) {
      for (const int i : {-1, cells - 1}) {
        totals[i] = stage_.flux_weight * flux[i] + (stage_.first ? 0 : totals[i]);
      }
    } else if (stage_.record == Record::all || index == -1 || index == layout_.cells[axis] - 1) {
      for (int i = axis == 0 ? -1 : 0; i < cells; i += kLanes) {
        const Vec before = stage_.first ? zero() : load(totals + i);
        store(splat(stage_.flux_weight) * load(flux + i) + before, totals + i);
      }
    }
  }

 private:
  static constexpr int kDim = Stencil::kDimensions;
  using Classical = ClassicalFlux<kDim, Stencil::kAnisotropy>;

  static HWY_INLINE Vec with_sign_of(Vec sign, Vec x) {
    return Xor(x, And(sign, hn::SignBit(Tag())));
  }

  // F / F_class: saturation, and then the ceiling on F / |grad T|.
  HWY_INLINE Vec throttle(const Sample &s, const Classical &classical, Vec q_excess) const {
    const Vec factor = saturation_factor(classical.magnitude, s.q_mean, q_excess);
    if (!capped_) return factor;
    return Min(factor, splat(ceiling_) * s.density / largest_kappa<Stencil::kAnisotropy>(s));
  }

  const Stage stage_;
  const Layout layout_;
  const double *density_;
  double ceiling_;
  bool saturate_, capped_;
};

void stage_entry(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  sweep<StageJob, true>(op, stage, slab, scratch);
}

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rklc {

HWY_EXPORT(stage_entry);

void apply_stage(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  HWY_DYNAMIC_DISPATCH(stage_entry)(op, stage, slab, scratch);
}

}  // namespace rklc
#endif
