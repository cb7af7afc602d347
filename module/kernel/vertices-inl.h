// The symmetric scheme of Guenter et al. (2005): the flux is evaluated at the vertices, and
// averaged to the faces. sweep-inl.h describes the Job.
#if defined(RKLC_VERTICES_INL) == defined(SIMD_TARGET_TOGGLE)
#ifdef RKLC_VERTICES_INL
#undef RKLC_VERTICES_INL
#else
#define RKLC_VERTICES_INL
#endif

#include "kernel/stencil-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

struct VertexSample : Sample {
  Vec q_mean;
  Vec q_drop[3];  // q upwind minus q_mean, for heat that flows up each axis
};

// One over the cells on each side of a vertex, and over the vertices of a face.
template <int kDim>
constexpr double kVertexShare = kDim == 2 ? 0.5 : 0.25;

// The vertices above a band of cells.
template <int kDim, Anisotropy kKind>
class VertexStencil {
 public:
  SIMD_INLINE explicit VertexStencil(const Sources<kDim> &sources) : from_(sources) {}

  SIMD_INLINE VertexSample at(ptrdiff_t i, const RowMetric<kDim, true> &metric,
                              const Switches &switches) const {
    const Vec share = splat(kVertexShare<kDim>);
    const Corners temperature = corners(from_.t, i);
    const Corners q = saturated_fluxes(i, switches);
    VertexSample s;
    for (int d = 0; d < kDim; ++d) {
      s.inverse_length[d] = metric(d, i) * share;
      s.minus_gradient[d] = temperature.drop[d] * s.inverse_length[d];
      s.b[d] = corners(from_.half_b[d], i).sum * share;
      s.q_drop[d] = q.drop[d] * share;
    }
    s.q_mean = q.sum * share;
    s.kappa_par = corners(kKappaPar, i).sum * share;
    s.kappa_perp = kKind == Anisotropy::general ? corners(kKappaPerp, i).sum * share : zero();
    return s;
  }

  SIMD_INLINE Vec lowest_q_weight(ptrdiff_t i) const { return corners(from_.q_weight, i).lowest; }

 private:
  // The pairs of cells round a vertex, each along the first axis.
  using Rows = std::array<const double *, 4>;

  // Over the cells round a vertex: the sum, the least, and low side minus high side on each axis.
  struct Corners {
    template <class Value>
    static SIMD_INLINE Corners of(Value value) {
      Corners all(value(0, 0), value(0, 1));
      all.join(Corners(value(1, 0), value(1, 1)), 1);
      if constexpr (kDim == 3) {
        Corners above(value(2, 0), value(2, 1));
        above.join(Corners(value(3, 0), value(3, 1)), 1);
        all.join(above, 2);
      }
      return all;
    }
    SIMD_INLINE Corners(Vec low, Vec high)
        : sum(low + high), lowest(Min(low, high)), drop{low - high, zero(), zero()} {}
    SIMD_INLINE void join(const Corners &high, int axis) {
      for (int d = 0; d < axis; ++d) drop[d] = drop[d] + high.drop[d];
      drop[axis] = sum - high.sum;
      sum = sum + high.sum;
      lowest = Min(lowest, high.lowest);
    }
    Vec sum, lowest, drop[3];
  };

  SIMD_INLINE Rows rows(const double *array, ptrdiff_t i) const {
    const ptrdiff_t row = from_.stride[1], layer = from_.stride[kDim - 1];
    return {array + i, array + (i + row), array + (i + layer), array + (i + row + layer)};
  }
  SIMD_INLINE Rows rows(Derived which, ptrdiff_t i) const {
    const double *const own = from_.derived[which], *const above = from_.derived_above[which];
    const ptrdiff_t next_row = i + from_.stride[1];
    return {own + i, kDim == 2 ? above + i : own + next_row, above + i, above + next_row};
  }

  template <class Source>
  SIMD_INLINE Corners corners(Source source, ptrdiff_t i) const {
    const Rows from = rows(source, i);
    return Corners::of([&](int row, int side) SIMD_LOOP_BODY { return load(from[row] + side); });
  }

  // Of half of each cell's q, as it counts at this vertex.
  SIMD_INLINE Corners saturated_fluxes(ptrdiff_t i, const Switches &switches) const {
    if (SIMD_LIKELY(!switches.has(Switches::kDensitySteps))) return corners(kSaturatedFlux, i);
    const Vec most = splat(kDensityStep) * lowest_q_weight(i);
    const Rows q = rows(kSaturatedFlux, i), weights = rows(from_.q_weight, i);
    return Corners::of([&](int row, int side) SIMD_LOOP_BODY {
      const Vec weight = load(weights[row] + side), own = load(q[row] + side);
      return any(weight > most) ? own * Min(most / weight, splat(1)) : own;
    });
  }

  const Sources<kDim> &from_;
};

template <class Job, int kDim, Anisotropy kKind, bool kCapped>
SIMD_NOINLINE void vertices_from_cells(const Frame &frame, Band band) {
  constexpr int kValues = kDim + (kKind == Anisotropy::general ? 1 : 0);
  const Sources<kDim> sources(frame, band);
  const VertexStencil<kDim, kKind> stencil(sources);
  const Switches switches(frame);
  const Vec ceiling = splat(frame.op.ceiling);
  double *const out = frame.scratch.vertices<kDim>(band.j, band.k);
  const ptrdiff_t spacing = frame.scratch.spacing();
  for (int r = 0; r < (kDim == 3 ? band.rows : 1); ++r) {
    const BandRow row(frame, band, r);
    const RowMetric<kDim, true> metric(GradientTables{*frame.op.metric, -1}, row);
    for (ptrdiff_t i = row.offset - 1; i < row.end; i += kLanes) {
      sources.template fetch<kKind>(i + frame.ahead);
      const VertexSample s = stencil.at(i, metric, switches);
      const Vec share = kCapped
                            ? ceiling * stencil.lowest_q_weight(i) / Max(s.kappa_par, s.kappa_perp)
                            : splat(1);
      Vec values[4];
      Job::template at_vertex<kDim, kKind>(switches, s, share, values);
      for (int d = 0; d < kValues; ++d) store(values[d], out + d * spacing + i);
    }
  }
}

template <class Job, int kDim>
SIMD_INLINE Vec vertex_sum(const double *const (&vertices)[4], ptrdiff_t i) {
  const Vec sum = Job::add(load(vertices[0] + i), load(vertices[1] + i));
  return kDim == 2 ? sum : Job::add(sum, Job::add(load(vertices[2] + i), load(vertices[3] + i)));
}

template <class Job, int kDim, int kAxis, Anisotropy kKind>
SIMD_NOINLINE void faces_from_vertices(const Frame &frame, Band band) {
  double *const faces = frame.scratch.faces<kDim>(kAxis, band.j, band.k);
  // A face's vertices: its high one, and those one step back along each other axis.
  const double *vertices[4] = {};
  for (int v = 0; v < (kDim == 3 ? 4 : 2); ++v) {
    int back[3] = {0, 0, 0};
    back[kAxis == 0 ? 1 : 0] = v & 1;
    if constexpr (kDim == 3) back[kAxis == 2 ? 1 : 2] = v >> 1;
    vertices[v] = frame.scratch.vertices<kDim>(band.j - back[1], band.k - back[2]) - back[0];
  }
  const double *const t = frame.temperature + frame.layout.at(0, band.j, band.k);
  const ptrdiff_t spacing = frame.scratch.spacing();
  const ptrdiff_t across = frame.layout.stride[kAxis];
  for (int r = 0; r < (kDim == 3 ? band.rows : 1); ++r) {
    const BandRow row(frame, band, r);
    const FaceMetric<kDim, kAxis, true> metric(frame, row);
    for (ptrdiff_t i = row.first_face(kAxis); i < row.end; i += kLanes) {
      Vec sum = vertex_sum<Job, kDim>(vertices, kAxis * spacing + i);
      if constexpr (kKind == Anisotropy::general) {
        // Taken across the face, the isotropic part damps the chequerboard mode.
        const Vec drop = load(t + i) - load(t + i + across);
        const Vec kappa = vertex_sum<Job, kDim>(vertices, kDim * spacing + i);
        sum = Job::add(sum, Job::isotropic(kappa, drop, metric.inverse_length(kAxis, i)));
      }
      store(sum * splat(kVertexShare<kDim>) * metric.area(i), faces + i);
    }
  }
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#endif
