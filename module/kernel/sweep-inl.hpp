// One fused pass over a slab: derive each cell once, evaluate each face once, and hand every cell
// the sum over its faces. All that lies between stays in a few rows of scratch space.
//
// What is evaluated is up to a Job, which is a stage (fluxes) or a survey (conductances):
//   on_face<axis>(sample)               the value on a face
//   at_vertex(sample, out)              for each axis, and last the isotropic conductivity
//   isotropic(kappa, fall, per_length)  what that conductivity adds to a face
//   add(a, b), add_scaled(a, scale, b)  sums of values
//   net(low, high)                      what two faces bring to their cell
//   prefetch(cell)                      asks the cache for what finish_cells will read
//   finish_cells(cell, i, sum)          takes the sum, per volume, over the faces of cells i
//   finish_row(j, k), finish_faces(axis, j, k, values)
#if defined(RKLC_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RKLC_SWEEP_INL
#undef RKLC_SWEEP_INL
#else
#define RKLC_SWEEP_INL
#endif

#include "kernel/scratch.hpp"
#include "kernel/stencil-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

template <class Stencil, class Job>
class Sweep {
 public:
  HWY_INLINE Sweep(const Operator &op, const double *temperature, Job &job, double *scratch)
      : stencil_(op, temperature),
        job_(job),
        layout_(*op.layout),
        metric_(*op.metric),
        t_(temperature),
        angular_(metric_.angular),
        scratch_(layout_, Stencil::kDerivedRows, scratch) {}

  // A tile is marched along its slowest axis, starting with the faces below it.
  HWY_INLINE void run(const Box &tile) {
    scratch_.start_tile(tile.begin[1]);
    const int j0 = tile.begin[1] - kJ;
    const int k0 = tile.begin[2] - kK;
    for (int j = j0; j <= (kDim == 3 ? tile.end[1] : j0); ++j) derive_row(j, k0);
    for (int k = k0; k < tile.end[2]; ++k) {
      if constexpr (kDim == 3) derive_row(j0, k + 1);
      for (int j = j0; j < tile.end[1]; ++j) {
        const bool row_inside = j >= tile.begin[1];
        const bool plane_inside = k >= tile.begin[2];
        if (kDim > 1 && (Stencil::kAtVertices || !row_inside || !plane_inside)) {
          derive_row(j + kJ, k + kK);
        }
        if constexpr (Stencil::kAtVertices) vertex_row(j, k);
        if (row_inside && plane_inside) {
          faces_along_row(j, k);
          cell_row(j, k);
        } else if (plane_inside) {
          if constexpr (kDim > 1) faces_below_tile<1>(j, k);
        } else if (row_inside) {
          if constexpr (kDim > 2) faces_below_tile<2>(j, k);
        }
      }
    }
  }

 private:
  static constexpr int kDim = Stencil::kDimensions;
  static constexpr int kJ = kDim > 1 ? 1 : 0, kK = kDim > 2 ? 1 : 0;

  HWY_INLINE Row row(int j, int k) const {
    return {layout_.at(0, j, k), scratch_.derived<kDim>(j, k)};
  }

  struct Deriver {
    HWY_INLINE Deriver(const Sweep &sweep, int j, int k)
        : row(sweep.row(j, k)),
          reach{1, j < 0 || j == sweep.layout_.cells[1] ? 0 : sweep.layout_.stride[1],
                k < 0 || k == sweep.layout_.cells[2] ? 0 : sweep.layout_.stride[2]} {}
    Row row;
    ptrdiff_t reach[3];
  };

  HWY_INLINE void derive_row(int j, int k) const {
    const Deriver next(*this, j, k);
    for (ptrdiff_t i = -1; i <= layout_.cells[0]; i += kLanes)
      stencil_.derive(next.row, next.reach, i);
  }

  HWY_INLINE void vertex_row(int j, int k) const {
    const Row rows[4] = {row(j, k), row(j + 1, k), row(j, k + kK), row(j + 1, k + kK)};
    const RowMetric metric = stencil_.row_metric(-1, j, k);
    double *const out = scratch_.vertices<kDim>(j, k);
    for (ptrdiff_t i = -1; i < layout_.cells[0]; i += kLanes) {
      Vec values[4];
      job_.at_vertex(stencil_.vertex(rows, metric, i), values);
      for (int d = 0; d < kDim + (Stencil::kGeneral ? 1 : 0); ++d) {
        store(values[d], out + d * layout_.pitch + i);
      }
    }
  }

  // The high faces along an axis of one row. Values are multiplied by the metric's area.
  template <int kAxis>
  struct Faces {
    HWY_INLINE Faces(const Sweep &owner, int j, int k)
        : sweep(owner),
          low(owner.row(j, k)),
          high(owner.row(j + (kAxis == 1 ? 1 : 0), k + (kAxis == 2 ? 1 : 0))),
          metric(owner.stencil_.row_metric(kAxis, j, k)),
          area(owner.metric_.area[kAxis].data() + 1 +
               (kAxis == 0   ? 0
                : kAxis == 1 ? j
                             : k)),
          values(owner.scratch_.faces(kAxis, j)) {
      if constexpr (Stencil::kAtVertices) {
        // A face's vertices: its high one, and those one step back along each other axis.
        for (int v = 0; v < kVertices; ++v) {
          int back[3] = {0, 0, 0};
          back[kAxis == 0 ? 1 : 0] = v & 1;
          if constexpr (kDim == 3) back[kAxis == 2 ? 1 : 2] = v >> 1;
          vertices[v] = owner.scratch_.template vertices<kDim>(j - back[1], k - back[2]) - back[0];
        }
      }
    }

    HWY_INLINE Vec at(ptrdiff_t i) const {
      Vec value;
      if constexpr (Stencil::kAtVertices) {
        value = from_vertices(i);
      } else {
        value = sweep.job_.template on_face<kAxis>(
            sweep.stencil_.template face<kAxis>(low, high, metric, i));
      }
      if constexpr (kAxis == 0) return value * load(area + i);
      return kAxis == 1 && sweep.angular_ ? value * splat(*area) : value;
    }

    HWY_INLINE Vec from_vertices(ptrdiff_t i) const {
      Vec sum = vertex_sum(kAxis, i);
      if constexpr (Stencil::kGeneral) {
        // Taken across the face, the isotropic part damps the chequerboard mode.
        const double *t = sweep.t_ + i;
        const Vec fall = load(t + low.cell) - load(t + high.cell + (kAxis == 0 ? 1 : 0));
        const Vec per_length = sweep.stencil_.inverse_length(metric, kAxis, i);
        sum = Job::add(sum, Job::isotropic(vertex_sum(kDim, i), fall, per_length));
      }
      return sum * splat(Stencil::kVertexScale);
    }

    HWY_INLINE Vec vertex_sum(int which, ptrdiff_t i) const {
      i += which * sweep.layout_.pitch;
      const Vec sum = Job::add(load(vertices[0] + i), load(vertices[1] + i));
      if constexpr (kDim == 2) return sum;
      return Job::add(sum, Job::add(load(vertices[2] + i), load(vertices[3] + i)));
    }

    // What the faces along this axis bring to cells i. The high faces replace the low ones.
    HWY_INLINE Vec net(ptrdiff_t i) const {
      const Vec below = load(values + i);
      const Vec above = at(i);
      store(above, values + i);
      return Job::net(below, above);
    }

    static constexpr int kVertices = kDim == 3 ? 4 : 2;
    const Sweep &sweep;
    Row low, high;
    RowMetric metric;
    const double *area;
    double *values;
    const double *vertices[4] = {};
  };

  template <int kAxis>
  HWY_INLINE void faces_below_tile(int j, int k) {
    const Faces<kAxis> faces(*this, j, k);
    for (ptrdiff_t i = 0; i < layout_.cells[0]; i += kLanes) store(faces.at(i), faces.values + i);
    // Inside the block, the tile below has finished these faces already.
    if (j < 0 || k < 0) job_.finish_faces(kAxis, j, k, faces.values);
  }

  // The next row is derived in the same loop, where its square root overlaps other work.
  HWY_INLINE void faces_along_row(int j, int k) {
    const Faces<0> faces(*this, j, k);
    const Deriver next(*this, j + kJ, k + kK);
    for (ptrdiff_t i = -1; i <= layout_.cells[0]; i += kLanes) {
      if constexpr (kDim > 1 && !Stencil::kAtVertices) stencil_.derive(next.row, next.reach, i);
      store(faces.at(i), faces.values + i);
      job_.prefetch(faces.low.cell + i);
    }
    job_.finish_faces(0, j, k, faces.values);
  }

  HWY_INLINE void cell_row(int j, int k) {
    const double *const x_faces = scratch_.faces(0, j);
    const Faces<kJ> y_faces(*this, j, k);
    const Faces<2 * kK> z_faces(*this, j, k);
    RowMetric divergence;
    for (int d = 0; d < kDim; ++d) {
      divergence.along_row[d] = metric_.divergence[d][0].data();
      divergence.of_row[d] = splat(metric_.divergence[d][1][j] * metric_.divergence[d][2][k]);
    }
    const ptrdiff_t cell = layout_.at(0, j, k);
    const ptrdiff_t ahead = layout_.at(0, 2, kK);
    for (ptrdiff_t i = 0; i < layout_.cells[0]; i += kLanes) {
      Vec sum =
          Job::net(load(x_faces + i - 1), load(x_faces + i)) * load(divergence.along_row[0] + i);
      if constexpr (kDim > 1)
        sum = Job::add_scaled(y_faces.net(i), stencil_.inverse_length(divergence, 1, i), sum);
      if constexpr (kDim > 2)
        sum = Job::add_scaled(z_faces.net(i), stencil_.inverse_length(divergence, 2, i), sum);
      job_.finish_cells(cell + i, i, sum);
      if constexpr (kDim > 1) stencil_.prefetch(cell + ahead + i);
    }
    job_.finish_row(j, k);
    if constexpr (kDim > 1) job_.finish_faces(1, j, k, y_faces.values);
    if constexpr (kDim > 2) job_.finish_faces(2, j, k, z_faces.values);
  }

  const Stencil stencil_;
  Job &job_;
  const Layout layout_;
  const Metric &metric_;
  const double *t_;
  bool angular_;
  Scratch scratch_;
};

// Runs a Job<Stencil>, made from the operator and a Job's Input, over a slab.
template <template <class> class Job, class Stencil, class Input>
HWY_NOINLINE auto sweep_slab(const Operator &op, const Input &input, const Box &slab,
                             double *scratch) {
  Job<Stencil> job(op, input, scratch);
  Sweep<Stencil, Job<Stencil>> sweep(op, job.temperature(), job, scratch);
  const int rows = Stencil::kDimensions == 3 ? Scratch::tile_rows(*op.layout) : slab.extent(1);
  for (int j = slab.begin[1]; j < slab.end[1]; j += rows) {
    Box tile = slab;
    tile.begin[1] = j;
    tile.end[1] = std::min(j + rows, slab.end[1]);
    sweep.run(tile);
  }
  return job.result();
}

// These choose the stencil that the operator needs. A Job that takes no gradients needs no limiter.
template <template <class> class Job, bool kLimiter, int kDim, Anisotropy kKind, class... Rest>
auto sweep_with_scheme(const Operator &op, const Rest &...rest) {
  if constexpr (kDim > 1 && kKind != Anisotropy::none) {
    if (op.transverse == Transverse::symmetric) {
      return sweep_slab<Job, Stencil<kDim, kKind, Transverse::symmetric>>(op, rest...);
    }
    if constexpr (kLimiter) {
      if (op.transverse != Transverse::centred) {
        return sweep_slab<Job, Stencil<kDim, kKind, Transverse::mc>>(op, rest...);
      }
    }
  }
  return sweep_slab<Job, Stencil<kDim, kKind, Transverse::centred>>(op, rest...);
}

template <template <class> class Job, bool kLimiter, int kDim = 1, class... Rest>
auto sweep(const Operator &op, const Rest &...rest) {
  if constexpr (kDim < 3) {
    if (op.layout->ndim > kDim) return sweep<Job, kLimiter, kDim + 1>(op, rest...);
  }
  if (op.anisotropy == Anisotropy::none) {
    return sweep_with_scheme<Job, kLimiter, kDim, Anisotropy::none>(op, rest...);
  }
  if (op.anisotropy == Anisotropy::aligned) {
    return sweep_with_scheme<Job, kLimiter, kDim, Anisotropy::aligned>(op, rest...);
  }
  return sweep_with_scheme<Job, kLimiter, kDim, Anisotropy::general>(op, rest...);
}

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
