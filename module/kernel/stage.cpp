// One stage of a super-step, as a sweep: fluxes, their divergence and the recursion in one pass.
#define SIMD_SOURCE "kernel/stage.cpp"
#include "kernel/dispatch.h"

#include "kernel/stage.h"
#include "kernel/sweep-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

class StageJob {
 public:
  static constexpr bool kFluxes = true;

  class Cells {
   public:
    SIMD_INLINE Cells(const Frame &frame, StageJob &job, const Row &row)
        : job_(job),
          stage_(job.stage_),
          cell_(row.cell),
          count_(frame.layout.cells[0]),
          first_(stage_.first),
          capacity_(opaque(frame.op.capacity + cell_)),
          start_(opaque(stage_.start + cell_)),
          last_(opaque(stage_.last + cell_)),
          earlier_(opaque(stage_.earlier + cell_)),
          first_rate_(opaque(stage_.first_rate + cell_)),
          next_(opaque((first_ ? stage_.first_rate : stage_.next) + cell_)) {}

    SIMD_INLINE void fetch(ptrdiff_t i) const {
      fetch_ahead(start_ + i);
      fetch_ahead(next_ + i);
      fetch_ahead(first_rate_ + i);
      fetch_ahead(capacity_ + i);
      if (stage_.kept != Totals::all) return;
      for (const double *totals : stage_.totals) {
        if (totals != nullptr) fetch_ahead(totals + (cell_ + i));
      }
    }

    template <int kDim>
    SIMD_INLINE void take(ptrdiff_t i, const CellFaces<kDim> &faces) const {
      Vec inflow = (faces.low[0] - faces.high[0]) * faces.per_volume[0];
      SIMD_UNROLL for (int d = 1; d < kDim; ++d) inflow =
          MulAdd(faces.low[d] - faces.high[d], faces.per_volume[d], inflow);
      if (SIMD_UNLIKELY(first_)) {
        store(inflow / load(capacity_ + i), next_ + i);
        const Mask counted = And(within(count_ - static_cast<int>(i)), faces.past_q > zero());
        job_.saturated_ = job_.saturated_ + IfThenElseZero(counted, splat(1));
        return;
      }
      const Vec start = load(start_ + i);
      Vec change = splat(stage_.first_rate_step) * load(first_rate_ + i);
      change = MulAdd(splat(stage_.nu), load(earlier_ + i) - start, change);
      change = MulAdd(splat(stage_.mu), load(last_ + i) - start, change);
      // This division need not wait for the fluxes.
      const Vec per_inflow = splat(stage_.rate_step) / load(capacity_ + i);
      store(start + MulAdd(per_inflow, inflow, change), next_ + i);
    }
    void close() const {}

   private:
    StageJob &job_;
    const Stage &stage_;
    ptrdiff_t cell_;
    int count_;
    bool first_;
    const double *capacity_, *start_, *last_, *earlier_, *first_rate_;
    double *next_;
  };

  SIMD_INLINE StageJob(const Operator &op, const Stage &stage) : op_(op), stage_(stage) {
    for (int n = 0; n < 6; ++n) {
      has_sides_ = has_sides_ || stage.surface[n / 2][n % 2] != nullptr ||
                   stage.prescribed[n / 2][n % 2] != nullptr;
    }
  }

  bool in_cache() const { return stage_.in_cache; }
  SIMD_INLINE double saturated_cells() const { return total(saturated_); }

  template <int kDim>
  SIMD_INLINE void finish(const Frame &frame, const Row &row) const {
    if (stage_.kept == Totals::none && !has_sides_) return;
    for (int axis = 0; axis < kDim; ++axis) {
      // Faces below the tile belong to the tile below, if there is one.
      const int index = axis == 0 ? 0 : axis == 1 ? row.j : row.k;
      if (!row.inside() && !(row.has_faces[axis] && index < 0)) continue;
      const double *const flux = frame.scratch.faces<kDim>(axis, row.j);
      if (stage_.kept != Totals::none) add_to_totals(axis, row, flux);
      if (has_sides_) serve_sides(axis, row, flux);
    }
  }

 private:
  // Copies the row's faces on the block's sides to the surface, and adds the prescribed fluxes.
  SIMD_NOINLINE void serve_sides(int axis, const Row &row, const double *flux) const {
    const Index &cells = op_.layout->cells;
    const int index = axis == 0 ? 0 : axis == 1 ? row.j : row.k;
    const int count = axis == 0 ? 1 : cells[0];
    const ptrdiff_t place = axis == 0 ? row.j + ptrdiff_t{cells[1]} * row.k
                                      : ptrdiff_t{cells[0]} * (axis == 1 ? row.k : row.j);
    for (int side = 0; side < 2; ++side) {
      const int edge = op_.layout->edge(axis, side), below = edge + side - 1;
      if (double *const to = stage_.surface[axis][side];
          to != nullptr && (axis == 0 || index == below))
        std::copy_n(flux + (axis == 0 ? below : 0), count, to + place);
      const double *const given = stage_.prescribed[axis][side];
      if (given == nullptr || (axis > 0 && index != edge)) continue;
      for (int n = 0; n < count; ++n)
        stage_.add_flux(op_, axis, side, {axis == 0 ? edge : n, row.j, row.k}, given[place + n]);
    }
  }

  SIMD_INLINE void add_to_totals(int axis, const Row &row, const double *flux) const {
    const Layout &layout = *op_.layout;
    double *const totals = stage_.totals[axis] + row.cell;
    const int cells = layout.cells[0];
    const int index = axis == 1 ? row.j : row.k;
    const double weight = stage_.flux_weight, kept = stage_.totals_weight;
    const bool first = stage_.first;
    const auto add_face = [=](ptrdiff_t i) {
      totals[i] = first ? flux[i] : weight * flux[i] + kept * totals[i];
    };
    const bool boundary = stage_.kept == Totals::boundary;
    if (stage_.kept == Totals::all ||
        (boundary && axis > 0 && (index == -1 || index == layout.cells[axis] - 1))) {
      if (axis == 0) add_face(-1);
      ptrdiff_t i = 0;
      for (; i + kLanes <= cells; i += kLanes) {
        const Vec now = load(flux + i);
        store(first ? now : splat(weight) * now + splat(kept) * load(totals + i), totals + i);
      }
      for (; i < cells; ++i) add_face(i);  // a whole vector could reach the next row's first face
      return;
    }
    const bool held = row_has(op_.flags, layout, row.j, row.k, kBesideHeld);
    if (axis == 0 && (boundary || held)) {
      add_face(-1);
      add_face(cells - 1);
    }
    if (held)
      for_each_flagged(op_.flags + row.cell, axis == 0 ? cells - 1 : cells, kBesideHeld, add_face);
  }

  const Operator &op_;
  const Stage &stage_;
  bool has_sides_ = false;
  Vec saturated_ = zero();
};

double stage_entry(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  StageJob job(op, stage);
  sweep(op, stage.last, job, slab, scratch);
  return job.saturated_cells();
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(stage_entry);

double apply_stage(const Operator &op, const Stage &stage, const Box &slab, double *scratch) {
  return SIMD_DISPATCH(stage_entry)(op, stage, slab, scratch);
}

}  // namespace rklc
#endif
