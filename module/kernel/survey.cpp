// Bounds the operator's eigenvalues, as a sweep: each cell's row sum (Gershgorin), from the
// conductances of its own faces and its own density. Saturation only lowers a conductance.
//
// A conductance that the ceiling has lowered carries a minus sign, so that its cells can be
// counted.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/survey.cpp"
#include <hwy/foreach_target.h>

#include "kernel/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

struct SurveyInput {
  const double *temperature;
  Range inner;
};

template <class Stencil>
class SurveyJob {
 public:
  HWY_INLINE SurveyJob(const Operator &op, const SurveyInput &input, double *scratch)
      : input_(input),
        density_(op.density),
        rates_(Scratch::spare_row(scratch)),
        ceiling_(op.ceiling),
        capped_(op.ceiling != 0),
        cells_(op.layout->cells[0]),
        // Of the four cells in a centred transverse difference, two cancel against the next
        // face's. A limiter may put all the weight on the two that do not.
        cross_weight_(op.transverse == Transverse::centred ? 2 : 4) {}

  const double *temperature() const { return input_.temperature; }

  HWY_INLINE Survey result() {
    survey_.ceiling_cells = total(ceiling_cells_);
    survey_.outlying_cells = total(outlying_cells_);
    return survey_;
  }

  template <int kAxis>
  HWY_INLINE Vec on_face(const Sample &s) const {
    const Vec normal = s.inverse_length[kAxis] + s.inverse_length[kAxis];
    if constexpr (kKind == Anisotropy::none) return capped(s, s.kappa_par * normal);
    Vec cross = zero();
    for (int d = 0; d < kDim; ++d) {
      if (d != kAxis) cross = MulAdd(Abs(s.b[d]), s.inverse_length[d], cross);
    }
    const Vec b = Abs(s.b[kAxis]);
    const Vec aligned = b * MulAdd(b, normal, cross * splat(cross_weight_));
    if constexpr (kKind == Anisotropy::aligned) return capped(s, s.kappa_par * aligned);
    return capped(s, MulAdd(s.kappa_perp, normal, aligned_kappa(s) * aligned));
  }

  // The symmetric operator is a sum of squares over vertices, and Cauchy-Schwarz bounds each.
  HWY_INLINE void at_vertex(const Sample &s, Vec (&out)[4]) const {
    const Vec kappa = capped(s, aligned_kappa(s) * splat(2 / Stencil::kVertexScale));
    for (int d = 0; d < kDim; ++d) out[d] = kappa * (s.b[d] * s.b[d]) * s.inverse_length[d];
    if constexpr (Stencil::kGeneral) out[kDim] = capped(s, s.kappa_perp);
  }

  static HWY_INLINE Vec isotropic(Vec kappa, Vec /*fall*/, Vec per_length) {
    return kappa * (per_length + per_length);
  }
  static HWY_INLINE Vec add(Vec a, Vec b) { return CopySignToAbs(Abs(a) + Abs(b), Or(a, b)); }
  static HWY_INLINE Vec add_scaled(Vec a, Vec scale, Vec b) { return add(a * scale, b); }
  static HWY_INLINE Vec net(Vec low, Vec high) { return add(low, high); }

  void prefetch(ptrdiff_t /*cell*/) const {}

  HWY_INLINE void finish_cells(ptrdiff_t cell, ptrdiff_t i, Vec conductance) {
    const Mask inside = within(cells_ - static_cast<int>(i));
    const Vec one = IfThenElseZero(inside, splat(1));
    const Vec t = load(input_.temperature + cell);
    const Mask outlying = Or(t<splat(input_.inner.low), t> splat(input_.inner.high));
    outlying_cells_ = outlying_cells_ + IfThenElseZero(outlying, one);
    ceiling_cells_ = ceiling_cells_ + IfThenElseZero(conductance < zero(), one);
    const Vec rate = IfThenElseZero(inside, Abs(conductance) / load(density_ + cell));
    store(rate, rates_ + i);
    row_rate_ = Max(row_rate_, IfThenElse(IsNaN(rate), splat(kInfinity), rate));
  }

  HWY_INLINE void finish_row(int j, int k) {
    const double rate = highest(row_rate_);
    row_rate_ = zero();
    if (rate < survey_.rate || rate == 0) return;
    int i = 0;
    while (rates_[i] < rate) ++i;
    survey_.merge({rate, {i, j, k}});
  }

  void finish_faces(int /*axis*/, int /*j*/, int /*k*/, const double * /*values*/) const {}

 private:
  static constexpr int kDim = Stencil::kDimensions;
  static constexpr Anisotropy kKind = Stencil::kAnisotropy;

  static HWY_INLINE Vec aligned_kappa(const Sample &s) {
    return Max(s.kappa_par - s.kappa_perp, zero());
  }

  HWY_INLINE Vec capped(const Sample &s, Vec conductance) const {
    if (!capped_) return conductance;
    const Vec share = splat(ceiling_) * s.density / largest_kappa<kKind>(s);
    return IfThenElse(share < splat(1), Neg(conductance * share), conductance);
  }

  Vec row_rate_ = zero(), ceiling_cells_ = zero(), outlying_cells_ = zero();
  const SurveyInput input_;
  const double *density_;
  double *rates_;
  double ceiling_;
  bool capped_;
  int cells_;
  double cross_weight_;
  Survey survey_;
};

Survey survey_entry(const Operator &op, const double *temperature, const Range &inner,
                    const Box &slab, double *scratch) {
  return sweep<SurveyJob, false>(op, SurveyInput{temperature, inner}, slab, scratch);
}

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rklc {

HWY_EXPORT(survey_entry);

Survey survey_operator(const Operator &op, const double *temperature, const Range &inner,
                       const Box &slab, double *scratch) {
  return HWY_DYNAMIC_DISPATCH(survey_entry)(op, temperature, inner, slab, scratch);
}

}  // namespace rklc
#endif
