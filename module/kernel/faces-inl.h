// The loops that fill a row of faces, one for each stencil, and the choice among them.
// sweep-inl.h describes the Job.
#if defined(RKLC_FACES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RKLC_FACES_INL
#undef RKLC_FACES_INL
#else
#define RKLC_FACES_INL
#endif

#include "kernel/stencil-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rklc::HWY_NAMESPACE {

// Two of a face row's four rows ahead.
class Lookahead {
 public:
  Lookahead(const FaceRow &faces, int first)
      : a_(faces.ahead[first] + faces.low.cell), b_(faces.ahead[first + 1] + faces.low.cell) {}
  HWY_INLINE void fetch(ptrdiff_t i) const {
    fetch_ahead(a_ + i);
    fetch_ahead(b_ + i);
  }

 private:
  const double *a_, *b_;
};

template <class Job, int kDim, int kAxis, Anisotropy kKind, Transverse kScheme, bool kAngular>
HWY_NOINLINE void faces_from_cells(const Frame &frame, int j, int k) {
  const FaceRow faces = FaceRow::above<kDim, kAxis>(frame, j, k);
  const FaceStencil<kDim, kAxis, kKind, kScheme, kAngular> stencil(frame, faces, j, k);
  const RowArea<kAxis, kAngular> area(frame, j);
  const typename Job::Sites sites(frame, faces.begin);
  const Lookahead lookahead(faces, 0);
  for (ptrdiff_t i = faces.begin; i < faces.end; i += kLanes) {
    lookahead.fetch(i);
    store(area.times(sites.template on_face<kDim, kKind>(stencil.at(i), kAxis, i), i),
          faces.values + i);
  }
  Job::limit_faces(frame, faces);
}

template <class Job, int kDim, Anisotropy kKind, bool kCapped>
HWY_NOINLINE void vertices_from_cells(const Frame &frame, int j, int k) {
  const VertexStencil<kDim, kKind> stencil(frame, j, k);
  const typename Job::Sites sites(frame, -1);
  const Vec ceiling = splat(frame.op.ceiling);
  double *const out = frame.scratch.vertices<kDim>(j, k);
  for (ptrdiff_t i = -1, end = frame.layout.cells[0], pitch = frame.layout.pitch; i < end;
       i += kLanes) {
    const VertexSample s = stencil.at(i);
    Vec share = splat(1);
    if constexpr (kCapped)
      share = ceiling * stencil.lowest_density(i) / Max(s.kappa_par, s.kappa_perp);
    Vec values[4];
    sites.template at_vertex<kDim, kKind>(s, share, values);
    for (int d = 0; d < kDim + (kKind == Anisotropy::general ? 1 : 0); ++d)
      store(values[d], out + d * pitch + i);
  }
}

template <class Job, int kDim>
HWY_INLINE Vec vertex_sum(const double *const (&vertices)[4], ptrdiff_t i) {
  const Vec sum = Job::add(load(vertices[0] + i), load(vertices[1] + i));
  return kDim == 2 ? sum : Job::add(sum, Job::add(load(vertices[2] + i), load(vertices[3] + i)));
}

template <class Job, int kDim, int kAxis, Anisotropy kKind>
HWY_NOINLINE void faces_from_vertices(const Frame &frame, int j, int k) {
  const FaceRow faces = FaceRow::above<kDim, kAxis>(frame, j, k);
  const RowMetric<kDim, true> metric(GradientTables{*frame.op.metric, kAxis}, j, k);
  const RowArea<kAxis, true> area(frame, j);
  // A face's vertices: its high one, and those one step back along each other axis.
  const double *vertices[4] = {};
  for (int v = 0; v < (kDim == 3 ? 4 : 2); ++v) {
    int back[3] = {0, 0, 0};
    back[kAxis == 0 ? 1 : 0] = v & 1;
    if constexpr (kDim == 3) back[kAxis == 2 ? 1 : 2] = v >> 1;
    vertices[v] = frame.scratch.vertices<kDim>(j - back[1], k - back[2]) - back[0];
  }
  const double *const t = frame.temperature;
  const Lookahead lookahead[2] = {{faces, 0}, {faces, 2}};
  for (ptrdiff_t i = faces.begin, pitch = frame.layout.pitch; i < faces.end; i += kLanes) {
    for (const Lookahead &pair : lookahead) pair.fetch(i);
    Vec sum = vertex_sum<Job, kDim>(vertices, kAxis * pitch + i);
    if constexpr (kKind == Anisotropy::general) {
      // Taken across the face, the isotropic part damps the chequerboard mode.
      const Vec fall = load(t + faces.low.cell + i) - load(t + faces.high.cell + i);
      sum = Job::add(sum, Job::isotropic(vertex_sum<Job, kDim>(vertices, kDim * pitch + i), fall,
                                         metric(kAxis, i)));
    }
    store(area.times(sum * splat(kVertexShare<kDim>), i), faces.values + i);
  }
}

// The loops that an operator needs; each takes the row (j, k) below the faces or vertices.
template <class Job, int kDim>
class RowLoops {
 public:
  using Loop = void (*)(const Frame &, int, int);

  explicit RowLoops(const Operator &op) {
    if (op.anisotropy == Anisotropy::none) {
      choose_metric<Anisotropy::none, Transverse::centred>(op);
    } else if (op.anisotropy == Anisotropy::aligned) {
      choose_scheme<Anisotropy::aligned>(op);
    } else {
      choose_scheme<Anisotropy::general>(op);
    }
  }

  Loop vertices = nullptr;
  std::array<Loop, 3> faces{};

 private:
  // For an unused axis, the last used one stands in.
  static constexpr int kY = std::min(1, kDim - 1), kZ = kDim - 1;

  template <Anisotropy kKind>
  void choose_scheme(const Operator &op) {
    if constexpr (kDim > 1) {
      if (op.transverse == Transverse::symmetric) {
        vertices = op.ceiling != 0 ? vertices_from_cells<Job, kDim, kKind, true>
                                   : vertices_from_cells<Job, kDim, kKind, false>;
        faces = {faces_from_vertices<Job, kDim, 0, kKind>,
                 faces_from_vertices<Job, kDim, kY, kKind>,
                 faces_from_vertices<Job, kDim, kZ, kKind>};
        return;
      }
      if constexpr (Job::kFluxes) {
        if (op.transverse == Transverse::mc) return choose_metric<kKind, Transverse::mc>(op);
        if (op.transverse == Transverse::adaptive)
          return choose_metric<kKind, Transverse::adaptive>(op);
      }
    }
    choose_metric<kKind, Transverse::centred>(op);
  }

  template <Anisotropy kKind, Transverse kScheme, bool kAngular = false>
  void choose_metric(const Operator &op) {
    if constexpr (kDim > 1 && !kAngular) {
      if (op.metric->angular) return choose_metric<kKind, kScheme, true>(op);
    }
    faces = {faces_from_cells<Job, kDim, 0, kKind, kScheme, kAngular>,
             faces_from_cells<Job, kDim, kY, kKind, kScheme, kAngular>,
             faces_from_cells<Job, kDim, kZ, kKind, kScheme, kAngular>};
  }
};

}  // namespace rklc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
