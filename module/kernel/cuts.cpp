// Chooses and applies the cuts of a repair. A cell that needs none keeps its bits, so the result
// does not depend on which other cells share its run.
#define SIMD_SOURCE "kernel/cuts.cpp"
#include "kernel/dispatch.h"

#include "kernel/cuts.h"
#include "kernel/neighbours-inl.h"

SIMD_BEFORE_NAMESPACE();
namespace rklc::SIMD_NAMESPACE {

// Each time that a cell is cut again, it takes back this many times more than before. That ends a
// long exchange of ever smaller deficits between two cells, and still corrects little more than
// needed. Past the second factor, the cut is as deep as it may be.
constexpr double kEscalation = 1.2;
constexpr double kLastEscalation = 1e10;

template <int kDim>
class Cuts : CutSite {
 public:
  SIMD_INLINE explicit Cuts(const CutSite &site)
      : CutSite(site),
        start_(*layout, start, open),
        stride_{1, layout->stride[1], layout->stride[2]},
        row_length_(layout->cells[0]) {}

  // Clears the vector's cuts, and returns whether it may need new ones.
  SIMD_INLINE bool may_need_cuts(const Index &index) const {
    const ptrdiff_t cell = layout->at(index);
    update(within(row_length_ - index[0]), zero(), cut + cell);
    return any(strays_at(cell, index));
  }

  // Returns whether any cell of the vector is cut.
  SIMD_INLINE bool choose(const Index &index) {
    const ptrdiff_t cell = layout->at(index);
    const Vec t = load(temperature + cell);
    const Mask outside = strays_at(cell, index);
    const Vec bound = clamp(t, splat(bounds.low), splat(bounds.high));
    const Vec sign = IfThenElse(t < bound, splat(1), splat(-1));

    // In units of temperature: the flows that push the cell towards this bound, and all flows.
    const Vec per_heat = per_heat_capacity(cell);
    Vec harmful = zero(), traffic = zero();
    for (int d = 0; d < kDim; ++d) {
      const Vec per_energy = divergence(d, index) * per_heat;
      const Vec high = sign * load(energy[d] + cell);
      const Vec low = Neg(sign) * load(energy[d] + cell - stride_[d]);
      harmful = harmful + (Max(high, zero()) + Max(low, zero())) * per_energy;
      traffic = traffic + (Abs(high) + Abs(low)) * per_energy;
    }
    const Vec deficit = Abs(bound - t);
    const Vec unaffordable = harmful - Abs(start_.own(cell) - bound);
    const Mask cuts =
        And(outside, Min(deficit, unaffordable) >
                         splat(kRoundOff) * (Max(bound, splat(least_scale)) + traffic));
    update(AndNot(cuts, outside), bound, temperature + cell);  // only round-off was amiss

    const Vec before = load(escalation + cell);
    const Vec factor = IfThenElse(before < splat(kLastEscalation),
                                  Max(before * splat(kEscalation), splat(1)), splat(kInfinity));
    update(cuts, factor, escalation + cell);
    update(cuts, sign * Min(deficit * factor, unaffordable) / harmful, cut + cell);
    cells_ = cells_ + IfThenElseZero(cuts, splat(1));
    first_time_ = first_time_ + IfThenElseZero(And(cuts, before == zero()), splat(1));
    return any(cuts);
  }

  // The vectors must come in falling order: each changes its high faces, which the next cells up
  // have read by then.
  SIMD_INLINE void apply(const Index &index) const {
    const ptrdiff_t cell = layout->at(index);
    const Mask inside = within(row_length_ - index[0]);
    const Vec own = load(cut + cell);
    Vec returned = zero();
    for (int d = 0; d < kDim; ++d) {
      const ptrdiff_t below = cell - stride_[d];
      const Vec low = load(energy[d] + below), high = load(energy[d] + cell);
      const Vec from_low = taken_back(low, load(cut + below), own);
      const Vec from_high = taken_back(high, own, load(cut + cell + stride_[d]));
      returned = returned + (from_high - from_low) * divergence(d, index);
      if (index[d] == 0) update(d == 0 ? within(1) : inside, low - from_low, energy[d] + below);
      update(inside, high - from_high, energy[d] + cell);
    }
    update(inside, load(temperature + cell) + returned * per_heat_capacity(cell),
           temperature + cell);
  }

  SIMD_INLINE CutCounts counts() const { return {total(cells_), total(first_time_)}; }

 private:
  static SIMD_INLINE void update(Mask where, Vec value, double *to) {
    store(IfThenElse(where, value, load(to)), to);
  }

  // From the energy through a face, for the cuts of the cells below and above it.
  static SIMD_INLINE Vec taken_back(Vec flow, Vec low, Vec high) {
    return flow * Max(IfThenElse(flow > zero(), Max(low, Neg(high)), Max(high, Neg(low))), zero());
  }

  SIMD_INLINE Mask strays_at(ptrdiff_t cell, const Index &index) const {
    const Vec t = load(temperature + cell);
    return And(start_.counted(cell, row_length_ - index[0]),
               Or(t < splat(bounds.low), splat(bounds.high) < t));
  }

  SIMD_INLINE Vec per_heat_capacity(ptrdiff_t cell) const {
    return splat(1) / (load(capacity + cell) * splat(specific_heat));
  }
  SIMD_INLINE Vec divergence(int axis, const Index &index) const {
    const auto &factor = metric->divergence[axis];
    return load(factor[0].data() + index[0]) * splat(factor[1][index[1]] * factor[2][index[2]]);
  }

  Neighbours<kDim> start_;
  ptrdiff_t stride_[3];
  int row_length_;
  Vec cells_ = zero(), first_time_ = zero();
};

// Adds the runs that the cuts of a vector will change.
template <int kDim>
SIMD_INLINE void touch_round(const CutSite &site, const Index &index, RunSet &touched) {
  const Layout &layout = *site.layout;
  const auto [i, j, k] = index;
  const double *const row = site.cut + layout.at(0, j, k);
  const int last = std::min(i + kLanes, layout.cells[0]) - 1;
  touched.add(Index{std::max(i - static_cast<int>(row[i] != 0), 0), j, k});
  touched.add(index);
  touched.add(Index{std::min(last + static_cast<int>(row[last] != 0), layout.cells[0] - 1), j, k});
  for (int d = 1; d < kDim; ++d) {
    for (const int step : {-1, 1}) {
      Index next = index;
      next[d] = std::clamp(next[d] + step, 0, layout.cells[d] - 1);
      touched.add(next);
    }
  }
}

// Which vectors need cuts cannot be predicted, so a batch of them is picked out without a branch.
template <int kDim>
CutCounts choose_in_runs(const CutSite &site, RunSet &changed, RunSet &touched) {
  constexpr int kBatch = 64;
  Cuts<kDim> cuts(site);
  std::array<Index, kBatch + kMaxLanes> batch;
  for (bool more = true; more;) {
    int count = 0;
    for (Index run; count < kBatch && (more = changed.take_last(run));) {
      const int end = std::min(run[0] + kMaxLanes, site.layout->cells[0]);
      for (int i = run[0]; i < end; i += kLanes) {
        batch[count] = {i, run[1], run[2]};
        count += static_cast<int>(cuts.may_need_cuts({i, run[1], run[2]}));
      }
    }
    int cutting = 0;
    for (int n = 0; n < count; ++n) {
      const Index index = batch[cutting] = batch[n];
      cutting += static_cast<int>(cuts.choose(index));
    }
    for (int n = 0; n < cutting; ++n) touch_round<kDim>(site, batch[n], touched);
  }
  return cuts.counts();
}

template <int kDim>
void apply_in_runs(const CutSite &site, RunSet &touched, RunSet &changed) {
  const Cuts<kDim> cuts(site);
  for (Index run; touched.take_last(run);) {
    for (int i = run[0] + kMaxLanes - kLanes; i >= run[0]; i -= kLanes) {
      if (i < site.layout->cells[0]) cuts.apply({i, run[1], run[2]});
    }
    changed.add(run);
  }
}

CutCounts choose_cuts_entry(const CutSite &site, RunSet &changed, RunSet &touched) {
  return RKLC_BY_DIMENSION(*site.layout, choose_in_runs)(site, changed, touched);
}

void apply_cuts_entry(const CutSite &site, RunSet &touched, RunSet &changed) {
  RKLC_BY_DIMENSION(*site.layout, apply_in_runs)(site, touched, changed);
}

}  // namespace rklc::SIMD_NAMESPACE
SIMD_AFTER_NAMESPACE();

#if SIMD_ONCE
namespace rklc {

SIMD_EXPORT(choose_cuts_entry);
SIMD_EXPORT(apply_cuts_entry);

CutCounts choose_cuts(const CutSite &site, RunSet &changed, RunSet &touched) {
  return SIMD_DISPATCH(choose_cuts_entry)(site, changed, touched);
}

void apply_cuts(const CutSite &site, RunSet &touched, RunSet &changed) {
  SIMD_DISPATCH(apply_cuts_entry)(site, touched, changed);
}

}  // namespace rklc
#endif
