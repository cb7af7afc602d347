// One fused pass over a slab: derive each cell once, evaluate each face once, and hand every cell
// the sum over its faces. All that lies between stays in a few rows of scratch space.
//
// What is evaluated is up to a Job, which is a stage (fluxes) or the spectral radius
// (conductances):
//   on_face(switches, cells, sample)      the value on a vector of faces, times their area
//   at_vertex(switches, sample, ...)      for each axis, and last the isotropic conductivity
//   isotropic(kappa, drop, per_length)    what that conductivity adds to a face
//   add(a, b), add_scaled(a, scale, b)    sums of values
//   net(low, high)                        what two faces bring to their cell
//   Cells::take(i, end, T, sum)           receives the sums, per volume
//   Cells::close(row)                     ends a row of those
//   Cells::fetch(i)                       asks the cache for what take() will need
//   in_cache()                            whether that is needless
//   switches(op)                          the Switches that are on
//   sets_faces(band)                      whether finish_faces will set any of the band's faces
//   finish_faces(axis, band, values)      sees each band of faces once, and may set boundary faces
#if defined(RKLC_SWEEP_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_SWEEP_INL
#undef RKLC_SWEEP_INL
#else
#define RKLC_SWEEP_INL
#endif

#include "kernel/derive-inl.h"
#include "kernel/loops-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// A band lies inside its tile, or is the row or the plane below it, which gives only faces.
template <class Job, int kDim>
SIMD_INLINE void sweep_band(const Frame &frame, const RowLoops<Job, kDim> &loops, Job &job,
                            const Box &tile, Band band) {
  const Operator &op = frame.op;
  const bool row_inside = band.j >= tile.begin[1];
  const bool plane_inside = band.k >= tile.begin[2];
  const bool inside = row_inside && plane_inside;
  // Whether the first loop leaves the faces as they are to be. It limits centred fluxes alone.
  const bool final =
      loops.vertices == nullptr && !band_has(op.flags, frame.layout, band, kIrregular) &&
      !(Job::kFluxes && op.limits_jumps() && op.scheme().limited) && !job.sets_faces(band);
  if (loops.vertices != nullptr) {
    loops.vertices(frame, band);
  } else if (inside) {
    (final ? loops.whole_if_final : loops.whole)(frame, job, band, final);
  }
  for (int axis = 0; axis < kDim; ++axis) {
    if (!(axis == 0 ? inside : axis == 1 ? plane_inside : row_inside)) continue;
    if (loops.vertices != nullptr) {
      loops.from_vertices[axis](frame, band);
    } else if (!inside) {
      loops.below_tile[axis](frame, band, final);
    }
    if (!final && loops.irregular[axis] != nullptr) loops.irregular[axis](frame, band);
    if (!final && loops.jumps[axis] != nullptr) loops.jumps[axis](frame, band);
    // Faces below the tile belong to the tile below, if there is one.
    if (inside || band.j < 0 || band.k < 0)
      job.finish_faces(axis, band, frame.scratch.faces<kDim>(axis, band.j, band.k));
  }
  if (inside && !final) cells_from_faces<Job, kDim>(frame, job, band);
}

// A tile is marched along its slowest axis, with the derived values one row and plane ahead.
template <class Job, int kDim>
void sweep_tile(const Frame &frame, const RowLoops<Job, kDim> &loops, Job &job, const Box &tile) {
  constexpr int kJ = kDim > 1 ? 1 : 0;
  constexpr int kK = kDim > 2 ? 1 : 0;
  const int j0 = tile.begin[1] - kJ;
  const int k0 = tile.begin[2] - kK;
  const int most = Scratch::band_rows(frame.layout);
  derive_band<kDim, Job::kFluxes>(frame, {j0, k0, kDim == 3 ? tile.extent(1) + 2 : 1});
  for (int k = k0; k < tile.end[2]; ++k) {
    if constexpr (kDim == 3) derive_band<kDim, Job::kFluxes>(frame, {j0, k + 1, 1});
    for (int j = j0; j < tile.end[1];) {
      const int rows = j == j0 ? 1 : std::min(most, tile.end[1] - j);
      if constexpr (kDim > 1) derive_band<kDim, Job::kFluxes>(frame, {j + 1, k + kK, rows});
      sweep_band(frame, loops, job, tile, {j, k, rows});
      j += rows;
    }
  }
}

template <class Job, int kDim = 1>
void sweep(const Operator &op, const double *temperature, Job &job, const Box &slab,
           double *scratch) {
  if constexpr (kDim < 3) {
    if (op.layout->ndim > kDim) return sweep<Job, kDim + 1>(op, temperature, job, slab, scratch);
  }
  Frame frame{op,
              *op.layout,
              temperature,
              Scratch(op, scratch),
              job.in_cache() ? 0 : Scratch::to_next_band(*op.layout),
              job.switches(op)};
  const RowLoops<Job, kDim> loops(op, frame.switches);
  const int rows = Scratch::tile_rows(frame.layout);
  for (int j = slab.begin[1]; j < slab.end[1]; j += rows) {
    frame.scratch.start_tile(j);
    sweep_tile(frame, loops, job, slab.layers(1, j, std::min(j + rows, slab.end[1])));
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
