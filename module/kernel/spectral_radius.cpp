// Bounds the operator's eigenvalues, as a sweep: each cell sums the conductances of its own faces,
// over its own capacity. Saturation only lowers a conductance.
#define SIMD_SOURCE "kernel/spectral_radius.cpp"
#include "kernel/dispatch.h"

#include "kernel/spectral_radius.h"
#include "kernel/sweep-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

struct RadiusJob {
  static constexpr bool kFluxes = false;

  class Cells {
   public:
    SIMD_INLINE Cells(const Frame &frame, RadiusJob &job, const Row &row)
        : job_(job),
          row_(row),
          count_(frame.layout.cells[0]),
          capacity_(frame.op.capacity + row.cell),
          rates_(frame.scratch.spare()) {}

    SIMD_INLINE void fetch(ptrdiff_t i) const { fetch_ahead(capacity_ + i); }

    template <int kDim>
    SIMD_INLINE void take(ptrdiff_t i, const CellFaces<kDim> &faces) {
      Vec sum = zero(), signs = zero();
      SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
        sum = MulAdd(Abs(faces.low[d]) + Abs(faces.high[d]), faces.per_volume[d], sum);
        signs = Or(signs, Or(faces.low[d], faces.high[d]));
      }
      const Mask inside = within(count_ - static_cast<int>(i));
      const Mask capped = And(inside, CopySignToAbs(sum, signs) < zero());
      ceiling_cells_ = ceiling_cells_ + IfThenElseZero(capped, splat(1));
      const Vec rate = IfThenElseZero(inside, sum / load(capacity_ + i));
      store(rate, rates_ + i);
      highest_ = Max(highest_, IfThenElse(IsNaN(rate), splat(kInfinity), rate));
    }

    SIMD_INLINE void close() const {
      SpectralRadius &found = job_.radius;
      if (any(highest_ >= splat(found.rate.value))) {
        const double rate = highest(highest_);
        int i = 0;
        while (rates_[i] < rate) ++i;
        found.rate.merge({rate, {i, row_.j, row_.k}});
      }
      if (any(ceiling_cells_ > zero())) found.ceiling_cells += total(ceiling_cells_);
    }

   private:
    Vec highest_ = zero(), ceiling_cells_ = zero();
    RadiusJob &job_;
    const Row &row_;
    int count_;
    const double *capacity_;
    double *rates_;
  };

  static bool in_cache() { return false; }
  template <int kDim>
  void finish(const Frame & /*frame*/, const Row & /*row*/) const {}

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
