// Bounds the operator's eigenvalues, as a sweep: each cell's row sum (Gershgorin), from the
// conductances of its own faces and its own capacity. Saturation only lowers a conductance.
//
// A conductance that the ceiling has lowered carries a minus sign, so that its cells can be
// counted.
#define SIMD_SOURCE "kernel/spectral_radius.cpp"
#include "kernel/dispatch.h"

#include "kernel/spectral_radius.h"
#include "kernel/sweep-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

SIMD_INLINE Vec capped(Vec conductance, Vec share) {
  return IfThenElse(share < splat(1), Neg(conductance * share), conductance);
}

SIMD_INLINE Vec aligned_kappa(const Sample &s) { return Max(s.kappa_par - s.kappa_perp, zero()); }

struct RadiusJob {
  static constexpr bool kFluxes = false;

  template <Anisotropy kKind, int kDim, int kAxis>
  static SIMD_INLINE Vec on_face(const Switches &switches, const FaceCells<kDim, kAxis> &cells,
                                 const Sample &s) {
    const Vec value = conductance<kDim, kKind>(s, kAxis, switches.cross_weight) * s.area;
    if (!switches.has(Switches::kCapped)) return value;
    return capped(value, cells.template ceiling_share<kKind>(s, switches.ceiling));
  }

  template <int kDim, Anisotropy kKind>
  static SIMD_INLINE Vec conductance(const Sample &s, int axis, double cross_weight) {
    const Vec normal = s.inverse_length[axis] + s.inverse_length[axis];
    if constexpr (kKind == Anisotropy::none) return s.kappa_par * normal;
    Vec cross = zero();
    for (int d = 0; d < kDim; ++d) {
      if (d != axis) cross = MulAdd(Abs(s.b[d]), s.inverse_length[d], cross);
    }
    const Vec b = Abs(s.b[axis]);
    const Vec aligned = b * MulAdd(b, normal, cross * splat(cross_weight));
    if constexpr (kKind == Anisotropy::aligned) return s.kappa_par * aligned;
    return MulAdd(s.kappa_perp, normal, aligned_kappa(s) * aligned);
  }

  // The symmetric operator is a sum of squares over vertices, and Cauchy-Schwarz bounds each.
  template <int kDim, Anisotropy kKind>
  static SIMD_INLINE void at_vertex(const Switches & /*switches*/, const Sample &s,
                                    Vec ceiling_share, Vec (&out)[4]) {
    const Vec kappa = capped(aligned_kappa(s) * splat(2 / kVertexShare<kDim>), ceiling_share);
    for (int d = 0; d < kDim; ++d) out[d] = kappa * (s.b[d] * s.b[d]) * s.inverse_length[d];
    out[kDim] = capped(s.kappa_perp, ceiling_share);
  }

  static SIMD_INLINE Vec isotropic(Vec kappa, Vec /*drop*/, Vec per_length) {
    return kappa * (per_length + per_length);
  }
  static SIMD_INLINE Vec add(Vec a, Vec b) { return CopySignToAbs(Abs(a) + Abs(b), Or(a, b)); }
  static SIMD_INLINE Vec add_scaled(Vec a, Vec scale, Vec b) { return add(a * scale, b); }
  static SIMD_INLINE Vec net(Vec low, Vec high) { return add(low, high); }

  class Cells {
   public:
    SIMD_INLINE Cells(const Frame &frame, RadiusJob &job, Band band, unsigned /*switches*/)
        : radius_(job.radius),
          capacity_(frame.op.capacity + frame.layout.at(0, band.j, band.k)),
          rates_(frame.scratch.spare()) {}

    template <int kDim>
    SIMD_INLINE void fetch(ptrdiff_t i) const {
      fetch_ahead(capacity_ + i);
    }

    SIMD_INLINE void take(ptrdiff_t i, ptrdiff_t end, Vec /*temperature*/, Vec conductance) {
      const Mask inside = within(static_cast<int>(end - i));
      const Vec one = IfThenElseZero(inside, splat(1));
      ceiling_cells_ = ceiling_cells_ + IfThenElseZero(conductance < zero(), one);
      const Vec rate = IfThenElseZero(inside, Abs(conductance) / load(capacity_ + i));
      store(rate, rates_ + i);
      highest_ = Max(highest_, IfThenElse(IsNaN(rate), splat(kInfinity), rate));
    }

    SIMD_INLINE void close(const BandRow &row) {
      if (any(highest_ >= splat(radius_.rate))) {
        const double rate = highest(highest_);
        int i = 0;
        while (rates_[row.offset + i] < rate) ++i;
        radius_.merge({rate, {i, row.j, row.k}});
      }
      if (any(ceiling_cells_ > zero())) radius_.ceiling_cells += total(ceiling_cells_);
      highest_ = ceiling_cells_ = zero();
    }

   private:
    Vec highest_ = zero(), ceiling_cells_ = zero();
    SpectralRadius &radius_;
    const double *capacity_;
    double *rates_;
  };

  static bool in_cache() { return false; }
  static unsigned switches(const Operator &op) {
    return Switches::needed_by(op) & Switches::kCapped;
  }
  static bool sets_faces(Band /*band*/) { return false; }
  void finish_faces(int /*axis*/, Band /*band*/, const double * /*values*/) const {}

  SpectralRadius radius;
};

SpectralRadius radius_entry(const Operator &op, const double *temperature, const Box &slab,
                            double *scratch) {
  RadiusJob job{};
  sweep(op, temperature, job, slab, scratch);
  return job.radius;
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(radius_entry);

SpectralRadius bound_spectral_radius(const Operator &op, const double *temperature, const Box &slab,
                                     double *scratch) {
  return SIMD_DISPATCH(radius_entry)(op, temperature, slab, scratch);
}

}  // namespace rklc
#endif
