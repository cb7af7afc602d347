// The faces that the fast loops do not get right, taken again a vector at a time: those whose
// stencil touches an insulating cell. Faces along a one-sided boundary take the centred flux, and
// so do the symmetric scheme's at a jump in density. Which faces these are depends on their own
// stencils alone, so the result does not depend on how the grid is cut.
#if defined(RKLC_IRREGULAR_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_IRREGULAR_INL
#undef RKLC_IRREGULAR_INL
#else
#define RKLC_IRREGULAR_INL
#endif

#include "kernel/cell_flags.h"
#include "kernel/neighbours-inl.h"
#include "kernel/stencil-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Medium::open, from the first cell of a band.
SIMD_INLINE const double *open_from(const Frame &frame, Band band) {
  return frame.op.open == nullptr ? nullptr : frame.op.open + frame.layout.at(0, band.j, band.k);
}

// A face stencil for any anisotropy and limiter, chosen as it runs. To an insulating cell it is
// blind, as to the far side of a mirror.
template <int kDim, int kAxis>
class GeneralStencil {
 public:
  SIMD_INLINE GeneralStencil(const Frame &frame, const Sources<kDim> &sources, Band band,
                             const BandRow &row)
      : frame_(frame), t_(frame.layout, sources.t, open_from(frame, band)), metric_(frame, row) {}

  SIMD_INLINE Sample at(const FaceCells<kDim, kAxis> &cells, bool with_limiter) const {
    const Operator &op = frame_.op;
    const ptrdiff_t l = cells.l, h = cells.h;
    Sample s;
    for (int d = 0; d < kDim; ++d) {
      s.inverse_length[d] = metric_.inverse_length(d, l);
      s.minus_gradient[d] =
          (d == kAxis ? t_.own(l) - t_.own(h) : transverse(d, l, h, with_limiter)) *
          s.inverse_length[d];
      s.b[d] = op.anisotropy == Anisotropy::none ? zero() : cells.b(d);
    }
    s.kappa_par = cells.mean(kKappaPar);
    s.kappa_perp = op.anisotropy == Anisotropy::none ? s.kappa_par : zero();
    if (op.anisotropy == Anisotropy::general) s.kappa_perp = cells.mean(kKappaPerp);
    s.area = metric_.area(l);
    return s;
  }

 private:
  // The drop of T along the face: four times that over one cell.
  SIMD_INLINE Vec transverse(int d, ptrdiff_t l, ptrdiff_t h, bool with_limiter) const {
    const Vec centred =
        (t_.along(d, -1, l) - t_.along(d, 1, l)) + (t_.along(d, -1, h) - t_.along(d, 1, h));
    if (!with_limiter) return centred;
    const Vec limited = splat(16) * half_mc(slope(d, l), slope(d, h));
    if (frame_.op.transverse == Transverse::mc) return limited;
    return IfThenElse(Min(t_.own(l), t_.own(h)) <= splat(frame_.op.limiter_floor), limited,
                      centred);
  }
  SIMD_INLINE Vec slope(int d, ptrdiff_t cell) const {
    return half_mc(t_.along(d, -1, cell) - t_.own(cell), t_.own(cell) - t_.along(d, 1, cell));
  }

  const Frame &frame_;
  Neighbours<kDim> t_;
  FaceMetric<kDim, kAxis, true> metric_;
};

// The lanes of a vector of faces that lie along a one-sided boundary.
template <int kDim, int kAxis>
SIMD_INLINE Mask along_one_sided(const Frame &frame, const BandRow &row, int i) {
  Mask lanes = within(0);
  for (int d = 0; d < kDim; ++d) {
    for (int side = 0; side < 2 && d != kAxis; ++side) {
      if (!frame.op.metric->one_sided(d, side)) continue;
      const int edge = frame.layout.edge(d, side);
      if (d == 0 && edge >= i) lanes = Or(lanes, AndNot(within(edge - i), within(edge - i + 1)));
      if (d > 0 && (d == 1 ? row.j : row.k) == edge) lanes = within(kLanes);
    }
  }
  return lanes;
}

// The range of an array over a face's two cells and all those beside them.
template <int kDim, int kAxis>
SIMD_INLINE VectorRange over_stencil(const Frame &frame, const double *values, ptrdiff_t low_cell) {
  const Neighbours<kDim> cells(frame.layout, values, nullptr);
  VectorRange range = cells.touching(low_cell, kAxis);
  range.merge(cells.touching(low_cell + frame.layout.stride[kAxis], kAxis));
  return range;
}

template <class Job, int kDim, int kAxis>
SIMD_NOINLINE void mend_vector(const Frame &frame, Band band, const BandRow &row, ptrdiff_t i) {
  const Operator &op = frame.op;
  const ptrdiff_t low_cell = frame.layout.at(0, band.j, band.k) + i;
  Mask as_centred = within(0);
  if (op.transverse != Transverse::centred)
    as_centred = along_one_sided<kDim, kAxis>(frame, row, static_cast<int>(i - row.offset));
  if (op.avoids_density_jumps) {
    const VectorRange weight = over_stencil<kDim, kAxis>(frame, op.q_weight, low_cell);
    as_centred = Or(as_centred, weight.high > splat(kDensityJump) * weight.low);
  }
  Mask irregular = as_centred;
  if (op.open != nullptr)
    irregular = Or(irregular, over_stencil<kDim, kAxis>(frame, op.open, low_cell).low == zero());
  irregular = And(irregular, within(static_cast<int>(row.end - i)));
  if (!any(irregular)) return;

  const Sources<kDim> sources(frame, band);
  const FaceCells<kDim, kAxis> cells(sources, i);
  const GeneralStencil<kDim, kAxis> stencil(frame, sources, band, row);
  Sample sample = stencil.at(cells, false);
  if (op.scheme().limited) {
    // A limiter would take the repeated edge cell for an extremum, so one-sided faces have none.
    const Sample limited = stencil.at(cells, true);
    for (int d = 0; d < kDim; ++d)
      sample.minus_gradient[d] =
          IfThenElse(as_centred, sample.minus_gradient[d], limited.minus_gradient[d]);
  }

  Vec mended = Job::template on_face<Anisotropy::general>(Switches(frame), cells, sample);
  if (const double *const open = open_from(frame, band))
    mended = IfThenElseZero(Min(load(open + cells.l), load(open + cells.h)) != zero(), mended);
  double *const faces = frame.scratch.faces<kDim>(kAxis, band.j, band.k) + i;
  store(IfThenElse(irregular, mended, load(faces)), faces);
}

template <class Job, int kDim, int kAxis>
SIMD_NOINLINE void mend_irregular_faces(const Frame &frame, Band band) {
  const std::uint8_t *const flags = frame.op.flags + frame.layout.at(0, band.j, band.k);
  for (int r = 0; r < band.rows; ++r) {
    const BandRow row(frame, band, r);
    if (!band_has(frame.op.flags, frame.layout, {row.j, row.k, 1}, kIrregular)) continue;
    for (ptrdiff_t i = row.first_face(kAxis); i < row.end; i += kLanes) {
      if (SIMD_UNLIKELY(any_of_eight(flags + i, kIrregular)))
        mend_vector<Job, kDim, kAxis>(frame, band, row, i);
    }
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
