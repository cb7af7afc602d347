// The loops that evaluate faces from the cells round them, and that sum them for each cell.
// sweep-inl.h describes the Job.
#if defined(RKLC_FACES_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_FACES_INL
#undef RKLC_FACES_INL
#else
#define RKLC_FACES_INL
#endif

#include "kernel/jumps-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// The high faces of a band's cells, a vector at a time.
template <class Job, int kDim, Anisotropy kKind, bool kLimited>
class BandFaces {
 public:
  SIMD_INLINE BandFaces(const Frame &frame, Band band, unsigned switches)
      : sources(frame, band), switches_(frame.op, switches) {
    for (int d = 0; d < kDim; ++d) kept[d] = opaque(frame.scratch.faces<kDim>(d, band.j, band.k));
  }

  template <int kAxis, bool kAngular>
  SIMD_INLINE Vec at(ptrdiff_t i, const FaceMetric<kDim, kAxis, kAngular> &metric) const {
    const FaceCells<kDim, kAxis> cells(sources, i);
    const Sample s = cells.template sample<kKind, kLimited>(metric, switches_);
    if constexpr (Job::kFluxes && kDim > 1 && kKind != Anisotropy::none && !kLimited) {
      if (switches_.has(Switches::kJumps)) return with_limiter(cells, s);
    }
    return Job::template on_face<kKind>(switches_, cells, s);
  }

  Sources<kDim> sources;
  double *kept[kDim];  // where their values go in scratch space

 private:
  template <int kAxis>
  SIMD_INLINE Vec with_limiter(const FaceCells<kDim, kAxis> &cells, const Sample &s) const {
    const auto t = StencilTemperatures::of(switches_, cells);
    const bool collisionless = any_collisionless(switches_, cells, s);
    const Vec share = collisionless ? collisionless_share<kKind>(switches_, cells, s, t) : zero();
    const Vec flux = collisionless || any(t.steep())
                         ? bounded_flux<Job, kKind>(switches_, cells, s, t, share)
                         : Job::template on_face<kKind>(switches_, cells, s);
    const Mask abrupt = abrupt_faces(switches_, cells);
    if (!any(Or(t.jump(), abrupt))) return flux;
    return limited_flux<kKind>(switches_, cells, s, t, abrupt, flux);
  }

  Switches switches_;
};

// Faces that are not final are limited at jumps later.
SIMD_INLINE unsigned switches_of(const Frame &frame, bool final) {
  return opaque(frame.switches & (final ? ~0U : ~Switches::kJumps));
}

// For the row or the plane below a tile, which gives only its faces along one axis.
template <class Job, int kDim, int kAxis, Anisotropy kKind, bool kLimited>
SIMD_NOINLINE void faces_along(const Frame &frame, Band band, bool final) {
  const BandFaces<Job, kDim, kKind, kLimited> faces(frame, band, switches_of(frame, final));
  for (int r = 0; r < band.rows; ++r) {
    const BandRow row(frame, band, r);
    const FaceMetric<kDim, kAxis, true> metric(frame, row);
    for (ptrdiff_t i = row.offset; i < row.end; i += kLanes) {
      faces.sources.template fetch<kKind>(i + frame.ahead);
      store(faces.at(i, metric), faces.kept[kAxis] + i);
    }
  }
}

struct DivergenceTables {
  const double *operator()(int d, int axis) const { return metric.divergence[d][axis].data(); }
  const Metric &metric;
};

// The sum over each cell's faces, per volume. The low faces are in scratch space, but for those of
// the first axis.
template <class Job, int kDim>
class Divergence {
 public:
  SIMD_INLINE Divergence(const Frame &frame, Band band)
      : low_{nullptr, opaque(frame.scratch.faces<kDim>(1, band.j - 1, band.k)),
             opaque(frame.scratch.faces<kDim>(2, band.j, band.k - 1))} {}

  template <bool kAngular>
  SIMD_INLINE Vec at(ptrdiff_t i, const RowMetric<kDim, kAngular> &metric, Vec first_low,
                     const Vec (&high)[3]) const {
    Vec sum = Job::net(first_low, high[0]) * metric(0, i);
    for (int d = 1; d < kDim; ++d)
      sum = Job::add_scaled(Job::net(load(low_[d] + i), high[d]), metric(d, i), sum);
    return sum;
  }

 private:
  const double *low_[3];
};

// The main loop: all the high faces of a band's cells, and the first low one of each row. If those
// are final, it also limits them at jumps and hands the cells their sums. One long loop loads each
// value once, and computes while memory delivers the next rows. Its time goes as the number
// of its instructions, so the commonest work has instances that make no choices as they run. Those
// have their switches in kFixed, and are for final faces.
template <class Job, int kDim, Anisotropy kKind, bool kLimited, bool kAngular, unsigned kFixed>
SIMD_NOINLINE void faces_and_cells(const Frame &frame, Job &job, Band band, bool final) {
  constexpr int kY = std::min(1, kDim - 1), kZ = kDim - 1;  // for an unused axis, another stands in
  constexpr bool kChooses = kFixed == Switches::kNotFixed;
  const unsigned switches = kChooses ? switches_of(frame, final) : kFixed;
  const BandFaces<Job, kDim, kKind, kLimited> faces(frame, band, switches);
  const Divergence<Job, kDim> divergence(frame, band);
  typename Job::Cells cells(frame, job, band, switches);
  const ptrdiff_t ahead = frame.ahead;
  const unsigned takes = kChooses ? opaque(final ? 1U : 0U) : 1;
  for (int r = 0; r < (kDim == 3 ? band.rows : 1); ++r) {
    const BandRow row(frame, band, r);
    const FaceMetric<kDim, 0, kAngular> x_metric(frame, row);
    const FaceMetric<kDim, kY, kAngular> y_metric(frame, row);
    const FaceMetric<kDim, kZ, kAngular> z_metric(frame, row);
    const RowMetric<kDim, kAngular> cell_metric(DivergenceTables{*frame.op.metric}, row);

    // The first lane of this is the low face of the next cell.
    Vec carried = faces.at(row.offset - 1, x_metric);
    store(carried, faces.kept[0] + row.offset - 1);
    for (ptrdiff_t i = row.offset; i < row.end; i += kLanes) {
      if (ahead != 0) {
        faces.sources.template fetch<kKind>(i + ahead);
        cells.template fetch<kDim>(i + ahead);
      }
      const Vec temperature = load(faces.sources.t + i);
      const Vec high[3] = {faces.at(i, x_metric), kDim > 1 ? faces.at(i, y_metric) : zero(),
                           kDim > 2 ? faces.at(i, z_metric) : zero()};
      for (int d = 0; d < kDim; ++d) store(high[d], faces.kept[d] + i);
      if (SIMD_LIKELY(takes != 0)) {
        const Vec turned = rotate_up(high[0]);
        cells.take(i, row.end, temperature,
                   divergence.at(i, cell_metric, IfThenElse(within(1), carried, turned), high));
        carried = turned;
      }
    }
    if (takes != 0) cells.close(row);
  }
}

// For a band whose faces are all in scratch space.
template <class Job, int kDim>
SIMD_NOINLINE void cells_from_faces(const Frame &frame, Job &job, Band band) {
  const double *const t = opaque(frame.temperature + frame.layout.at(0, band.j, band.k));
  const ptrdiff_t ahead =
      frame.op.scheme().at_vertices ? frame.ahead : 0;  // or the main loop has asked
  const double *faces[3];
  for (int d = 0; d < kDim; ++d) faces[d] = opaque(frame.scratch.faces<kDim>(d, band.j, band.k));
  const Divergence<Job, kDim> divergence(frame, band);
  typename Job::Cells cells(frame, job, band, opaque(frame.switches));
  for (int r = 0; r < (kDim == 3 ? band.rows : 1); ++r) {
    const BandRow row(frame, band, r);
    const RowMetric<kDim, true> metric(DivergenceTables{*frame.op.metric}, row);
    for (ptrdiff_t i = row.offset; i < row.end; i += kLanes) {
      if (ahead != 0) cells.template fetch<kDim>(i + ahead);
      Vec high[3];
      for (int d = 0; d < kDim; ++d) high[d] = load(faces[d] + i);
      cells.take(i, row.end, load(t + i), divergence.at(i, metric, load(faces[0] + i - 1), high));
    }
    cells.close(row);
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
