// One fused pass over a slab: derive each cell once, evaluate each face once, and hand every cell
// its faces. All that lies between stays in registers, or in a few rows of scratch space.
//
// A Scheme gives the values on a row's high faces, times their area:
//   move_to(i)              comes first for each vector of cells, from one before the row
//   face<axis>(i)           the value
//   fetch(i)                asks the cache for what it will need
// A Job is a stage or the spectral radius:
//   kFluxes                 whether it wants fluxes, or conductances
//   Cells::take(i, faces)   receives each vector of cells
//   Cells::fetch(i), Cells::close()
//   finish(frame, row)      sees each row last, with its faces in scratch space
//   in_cache()              whether fetching is needless
#if defined(RKLC_SWEEP_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_SWEEP_INL
#undef RKLC_SWEEP_INL
#else
#define RKLC_SWEEP_INL
#endif

#include "kernel/cell_flags.h"
#include "kernel/derive-inl.h"
#include "kernel/vertices-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// All the faces of a vector of cells.
template <int kDim>
struct CellFaces {
  Vec low[kDim], high[kDim];
  Vec per_volume[kDim];  // turns their difference into a divergence
  Vec past_q;            // see FaceValue
};

template <class Job, int kDim, class Scheme>
class RowLoop {
 public:
  static SIMD_NOINLINE void run(const Frame &frame, Job &job, const Row &row) {
    RowLoop loop(frame, row);
    const ptrdiff_t count = frame.layout.cells[0], ahead = frame.ahead;
    const bool inside = row.inside();
    const bool has_y = row.has_faces[1], has_z = row.has_faces[2];
    typename Job::Cells cells(frame, job, row);
    const RowMetric<kDim, Scheme::kCurved> metric(DivergenceTables{*frame.op.metric}, row);
    const Rows<kDim> temperature(frame, row, frame.temperature);
    for (ptrdiff_t i = -kLanes; i < count; i += kLanes) {
      loop.scheme_.move_to(i);
      if (SIMD_LIKELY(inside)) loop.template face<0>(i);
      if (SIMD_UNLIKELY(i < 0)) continue;
      if (SIMD_LIKELY(has_y)) loop.template face<1>(i);
      if (SIMD_LIKELY(has_z)) loop.template face<2>(i);
      if (ahead != 0 && i % kMaxLanes == 0) {  // once for each line of the cache
        temperature.fetch(i + ahead);
        loop.scheme_.fetch(i + ahead);
        cells.fetch(i + ahead);
      }
      if (SIMD_UNLIKELY(!inside)) continue;
      SIMD_UNROLL for (int d = 0; d < kDim; ++d) loop.faces_.per_volume[d] = metric(d, i);
      cells.take(i, loop.faces_);
    }
    if (inside) cells.close();
  }

 private:
  SIMD_INLINE RowLoop(const Frame &frame, const Row &row) : scheme_(frame, row) {
    SIMD_UNROLL for (int d = 0; d < kDim; ++d) {
      kept_[d] = opaque(frame.scratch.faces<kDim>(d, row.j));
      faces_.low[d] = faces_.high[d] = faces_.per_volume[d] = zero();
    }
    faces_.past_q = zero();
  }

  template <int kAxis>
  SIMD_INLINE void face(ptrdiff_t i) {
    if constexpr (kAxis < kDim) {
      const FaceValue high = scheme_.template face<kAxis>(i);
      faces_.low[kAxis] = kAxis == 0 ? one_before(high.value, carried_) : load(kept_[kAxis] + i);
      faces_.high[kAxis] = high.value;
      if (kAxis == 0) faces_.past_q = high.past_q;
      store(high.value, kept_[kAxis] + i);
    }
  }

  Scheme scheme_;
  CellFaces<kDim> faces_;
  Vec carried_ = zero();
  double *kept_[kDim];
};

template <class Job>
using Loop = void (*)(const Frame &, Job &, const Row &);

template <class Job, int kDim, Generality kKnown>
Loop<Job> vertex_loop() {
  using Scheme = std::conditional_t<Job::kFluxes, VertexFluxes<kDim, kKnown>,
                                    VertexConductances<kDim, kKnown>>;
  return RowLoop<Job, kDim, Scheme>::run;
}

template <class Job, int kDim, Anisotropy kKind>
Loop<Job> face_loop(bool general) {
  if constexpr (Job::kFluxes) {
    if (!general) return RowLoop<Job, kDim, FaceScheme<kDim, kKind, false, true>>::run;
  }
  return RowLoop<Job, kDim, FaceScheme<kDim, kKind, true, Job::kFluxes>>::run;
}

template <class Job, int kDim>
Loop<Job> choose_loop(const Frame &frame) {
  const Operator &op = frame.op;
  const Metric &metric = *op.metric;
  const bool general = op.anisotropy == Anisotropy::general || op.kappa_factor != nullptr ||
                       frame.open != nullptr ||
                       (op.takes_slopes() && metric.any_side(&MetricSide::one_sided));
  if (op.anisotropy == Anisotropy::none) return face_loop<Job, kDim, Anisotropy::none>(general);
  if constexpr (kDim > 1) {
    if (op.at_vertices()) {
      if (general) return vertex_loop<Job, kDim, Generality::general>();
      const bool usual = op.limited && !metric.curved && !metric.any_side(&MetricSide::closed);
      return usual ? vertex_loop<Job, kDim, Generality::usual>()
                   : vertex_loop<Job, kDim, Generality::plain>();
    }
  }
  return face_loop<Job, kDim, Anisotropy::aligned>(general);
}

// A tile is marched along its slowest axis, with the derived values one row and plane ahead.
template <class Job, int kDim>
void sweep_tile(const Frame &frame, Job &job, const Box &tile) {
  constexpr int kJ = kDim > 1 ? 1 : 0, kK = kDim > 2 ? 1 : 0;
  const Derivation<kDim> derive(frame.op, Job::kFluxes);
  const Loop<Job> loop = choose_loop<Job, kDim>(frame);
  const int j0 = tile.begin[1] - kJ, k0 = tile.begin[2] - kK;
  for (int j = j0; j <= (kDim == 3 ? tile.end[1] : j0); ++j) derive.of_row(frame, j, k0);
  for (int k = k0; k < tile.end[2]; ++k) {
    if constexpr (kDim == 3) derive.of_row(frame, j0, k + 1);
    for (int j = j0; j < tile.end[1]; ++j) {
      if constexpr (kDim > 1) derive.of_row(frame, j + 1, k + kK);
      const bool in_rows = j >= tile.begin[1], in_planes = k >= tile.begin[2];
      const Row row{j, k, frame.layout.at(0, j, k), {in_rows && in_planes, in_planes, in_rows}};
      loop(frame, job, row);
      job.template finish<kDim>(frame, row);
    }
  }
}

template <class Job, int kDim = 1>
void sweep(const Operator &op, const double *temperature, Job &job, const Box &slab,
           double *scratch) {
  const Layout &layout = *op.layout;
  if constexpr (kDim < 3) {
    if (layout.ndim > kDim) return sweep<Job, kDim + 1>(op, temperature, job, slab, scratch);
  }
  // Whole rows, and far enough for memory to answer.
  const ptrdiff_t ahead = job.in_cache() ? 0 : (256 / layout.pitch + 1) * layout.stride[1];
  Frame frame{op, layout, temperature, Scratch(layout, scratch), ahead};
  const int rows = Scratch::tile_rows(layout);
  for (int j = slab.begin[1]; j < slab.end[1]; j += rows) {
    const Box tile = slab.layers(1, j, std::min(j + rows, slab.end[1]));
    frame.scratch.start_tile(j);
    frame.open = open_for(op, tile);
    sweep_tile<Job, kDim>(frame, job, tile);
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
